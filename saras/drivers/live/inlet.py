"""The newest message on one topic or channel.

A robot's clock need not agree with ours. Odometry is prompt, so the least lag that it has shown
lately is the difference. The other inputs are moved by the same amount, which keeps them in step,
unless that leaves their stamps implausible: then each is moved by its own least lag.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any, Generic, TypeVar

Reading = TypeVar("Reading")

EARLIEST, PROMPT, LATEST = -0.02, 0.05, 0.4  # seconds from a stamp to its message's arrival
LAG_MEMORY = 5.0


class Inlet(Generic[Reading]):
    """Decodes a message only when it is asked for. One that cannot be decoded is a `fault`.

    `decode` takes the message and its stamp on our clock, and raises ValueError for a bad one.
    `leader` is the robot's odometry, for any inlet but that one.
    """

    def __init__(
        self, name: str, decode: Callable[[Any, float], Reading], leader: Inlet[Any] | None = None
    ) -> None:
        self.name = name
        self.fault: str | None = None
        self.clock_offset = 0.0  # added to the sender's stamps
        self._decode, self._leader = decode, leader
        self._lags: deque[tuple[float, float]] = deque()  # (arrival, lag), in rising order of both
        self._stamp = 0.0
        self._unread: tuple[Any, float] | None = None
        self._reading: Reading | None = None

    def put(self, message: Any, stamp: float, now: float) -> None:
        """A stamp of zero means that the sender gives none. A repeated stamp is no news."""
        if stamp and stamp == self._stamp:
            return
        self._stamp = stamp
        self._unread = message, self._on_our_clock(stamp, now) if stamp else now

    def latest(self) -> Reading | None:
        if self._unread:
            unread, self._unread = self._unread, None
            try:
                self._reading, self.fault = self._decode(*unread), None
            except ValueError as error:
                self.fault = str(error)
        return self._reading

    def _on_our_clock(self, stamp: float, now: float) -> float:
        lags = self._lags
        while lags and lags[-1][1] >= now - stamp:
            lags.pop()
        lags.append((now, now - stamp))
        while lags[0][0] < now - LAG_MEMORY:
            lags.popleft()
        least = lags[0][1]
        offset, limit = (self._leader.clock_offset, LATEST) if self._leader else (0.0, PROMPT)
        self.clock_offset = offset if EARLIEST <= least - offset <= limit else least
        return stamp + self.clock_offset
