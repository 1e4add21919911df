"""Time. A tree never reads the wall clock, only the clock that it was given."""

from typing import Protocol

_ROUNDING = 1e-9  # ten steps of 0.1 s make a second


class Clock(Protocol):
    def now(self) -> float:
        """Seconds since any fixed moment."""


class ManualClock:
    """A clock that moves only when it is told to."""

    def __init__(self, start: float = 0.0) -> None:
        self._now = start

    def now(self) -> float:
        return self._now

    def advance(self, seconds: float) -> None:
        self._now += seconds


def has_passed(clock: Clock, duration: float, since: float) -> bool:
    return clock.now() - since >= duration - _ROUNDING
