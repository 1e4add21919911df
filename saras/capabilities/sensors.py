"""The robot's readings and its map, for leaves that look at them directly."""

from collections.abc import Callable

from saras.drivers.equipment import Equipment
from saras.navigation.grid import Grid
from saras.navigation.localiser import Localiser
from saras.navigation.scan import Scan
from saras.perception.observations import View


class Sensors(Equipment):
    """What the estimates have taken in, so every leaf sees the same within a tick."""

    def __init__(self, localiser: Localiser, view: Callable[[], View | None]) -> None:
        self._localiser, self._view = localiser, view

    def scan(self) -> Scan | None:
        return self._localiser.scan

    def view(self) -> View | None:
        return self._view()

    def grid(self) -> Grid:
        return self._localiser.grid
