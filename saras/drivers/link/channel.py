"""What the two ends of the link need from their surroundings."""

from typing import Protocol


class Channel(Protocol):
    """A stream of bytes that never blocks. It may lose, delay, split or damage them."""

    def send(self, data: bytes) -> None: ...

    def receive(self) -> bytes:
        """Whatever has arrived, which may be nothing."""


class Clock(Protocol):
    def now(self) -> float: ...
