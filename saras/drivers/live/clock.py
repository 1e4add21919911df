"""Real time."""

import time as system


class WallClock:
    """Seconds since 1970, as robots stamp their messages, but immune to the clock being set."""

    def __init__(self) -> None:
        self._epoch = system.time() - system.monotonic()

    def now(self) -> float:
        return self._epoch + system.monotonic()

    def wait_until(self, time: float) -> None:
        system.sleep(max(time - self.now(), 0.0))
