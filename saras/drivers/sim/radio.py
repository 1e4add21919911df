"""A simulated radio, which carries the link's own bytes.

What is sent arrives after a delay and in the order of sending. A send is lost whole or not at all.
"""

from collections import deque
from collections.abc import Callable

from numpy.random import Generator

_BUFFER = 4096  # sends that an end holds unread; the oldest then go
_SOON = 1e-9  # sums of times are not exact


class Radio:
    """The air between some ends, each of which hears all the others.

    `latency` and `loss` may be changed at any time.
    """

    def __init__(self, clock: Callable[[], float], rng: Generator, ends: int = 2) -> None:
        self.latency = 0.0
        self.loss = 0.0
        self.ends = tuple(RadioEnd(self, clock) for _ in range(ends))
        self._clock, self._rng = clock, rng

    def transmit(self, sender: "RadioEnd", data: bytes) -> None:
        due = self._clock() + self.latency
        for end in self.ends:
            if end is not sender and end.on and (not self.loss or self._rng.random() >= self.loss):
                end.incoming.append((due, data))


class RadioEnd:
    """One end of a radio: a `Channel` and a `TeamRadio`."""

    def __init__(self, radio: Radio, clock: Callable[[], float]) -> None:
        self.on = True
        self.incoming: deque[tuple[float, bytes]] = deque(maxlen=_BUFFER)
        self._radio, self._clock = radio, clock

    def send(self, data: bytes) -> None:
        if self.on:
            self._radio.transmit(self, data)

    def collect(self) -> list[bytes]:
        arrived, now = [], self._clock() + _SOON
        while self.incoming and self.incoming[0][0] <= now:
            arrived.append(self.incoming.popleft()[1])
        return arrived

    def receive(self) -> bytes:
        return b"".join(self.collect())
