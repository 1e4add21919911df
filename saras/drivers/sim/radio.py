"""A simulated radio, which carries the link's own bytes.

What is sent arrives after a delay and in the order of sending. A send is lost whole or not at all.
"""

from collections import deque
from collections.abc import Callable

from numpy.random import Generator

_Queue = deque[tuple[float, bytes]]
_SOON = 1e-9  # sums of times are not exact


class Radio:
    """The air between two ends. `latency` and `loss` may be changed at any time."""

    def __init__(self, clock: Callable[[], float], rng: Generator) -> None:
        self.latency = 0.0
        self.loss = 0.0
        self._clock, self._rng = clock, rng
        there: _Queue = deque()
        back: _Queue = deque()
        self.ends = (RadioEnd(self, there, back), RadioEnd(self, back, there))

    def transmit(self, queue: _Queue, data: bytes) -> None:
        if not self.loss or self._rng.random() >= self.loss:
            queue.append((self._clock() + self.latency, data))

    def deliver(self, queue: _Queue) -> bytes:
        arrived = b""
        while queue and queue[0][0] <= self._clock() + _SOON:
            arrived += queue.popleft()[1]
        return arrived


class RadioEnd:
    """One end of a radio: a `Channel`."""

    def __init__(self, radio: Radio, outgoing: _Queue, incoming: _Queue) -> None:
        self._radio, self._outgoing, self._incoming = radio, outgoing, incoming

    def send(self, data: bytes) -> None:
        self._radio.transmit(self._outgoing, data)

    def receive(self) -> bytes:
        return self._radio.deliver(self._incoming)
