"""LCM itself."""

import select
from collections.abc import Callable

from saras.drivers.live.clock import WallClock
from saras.files import InputError

_MOST_OVERDUE = 1000  # messages to take in once the time is up, so that a flood cannot hold us


class LcmBus(WallClock):
    def __init__(self, url: str) -> None:
        super().__init__()
        try:
            import lcm
        except ImportError:
            raise InputError("a robot on LCM needs the lcm package: pip install lcm") from None
        self._url = url
        try:
            self._lcm = lcm.LCM(url)
        except (RuntimeError, ValueError):
            raise self._refusal() from None

    def subscribe(self, channel: str, take: Callable[[bytes], None]) -> None:
        try:
            pattern = channel.replace(".", r"\.")
            subscription = self._lcm.subscribe(pattern, lambda _, data: take(data))
        except (OSError, RuntimeError):
            raise self._refusal() from None
        subscription.set_queue_capacity(_MOST_OVERDUE // 4)  # a full queue drops the newest

    def publish(self, channel: str, data: bytes) -> None:
        self._lcm.publish(channel, data)

    def wait_until(self, time: float) -> None:
        # We do the waiting, because the lcm package takes a signal for an error.
        while (left := time - self.now()) > 0:
            select.select([self._lcm], [], [], left)
            self._deliver_one()
        for _ in range(_MOST_OVERDUE):
            if not self._deliver_one():
                break

    def close(self) -> None:
        """The lcm package has no way to: its sockets go with the object."""

    def _deliver_one(self) -> bool:
        try:
            return bool(self._lcm.handle_timeout(0))
        except OSError:
            return False

    def _refusal(self) -> InputError:
        return InputError(
            f"cannot open LCM at '{self._url}'. Check lcm.url; with no network, multicast needs "
            "`ip link set lo multicast on` and `ip route add 224.0.0.0/4 dev lo`"
        )
