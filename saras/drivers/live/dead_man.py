"""The last thing between a mission and real wheels."""

import threading
from collections.abc import Callable
from contextlib import suppress

from saras.drivers.protocols import Base, Odometry
from saras.geometry import STOP, Twist

COMMAND_LASTS = 0.3  # seconds
STOPS = 5  # in a row, in case some are lost
_WATCH_EVERY = 0.05


class DeadMan:
    """A base that brakes when its commands cease, as they do under a leaf that blocks.

    Once it has stopped it falls silent, so that another program, such as Nav2, can drive.
    """

    def __init__(self, base: Base, now: Callable[[], float]) -> None:
        self._base, self._now = base, now
        self._commanded = now()
        self._stops_owed, self._used = 0, False
        self._lock, self._closed = threading.Lock(), threading.Event()
        self._watcher = threading.Thread(target=self._watch, name="dead man", daemon=True)
        self._watcher.start()

    def odometry(self) -> Odometry | None:
        return self._base.odometry()

    def drive(self, twist: Twist) -> None:
        with self._lock:
            self._commanded, self._used = self._now(), True
            if twist == STOP:
                self._stop()
            else:
                self._stops_owed = STOPS
                self._base.drive(twist)

    def close(self) -> None:
        """A mission's last word is stop, in case one of its leaves drove the wheels directly."""
        self._closed.set()
        self._watcher.join()
        if self._used:
            self._base.drive(STOP)

    def _stop(self) -> None:
        if self._stops_owed:
            self._base.drive(STOP)
            self._stops_owed -= 1

    def _watch(self) -> None:
        while not self._closed.wait(_WATCH_EVERY):
            with self._lock, suppress(Exception):  # a broken driver is for the mission to report
                if abs(self._now() - self._commanded) > COMMAND_LASTS:
                    self._stop()
