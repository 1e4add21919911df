"""A scoop at the robot's nose, which carries one thing at a time."""

from saras.capabilities.wheels import Actuator
from saras.drivers.devices import ScoopDriver, Stroke
from saras.drivers.equipment import Equipment


class Scoop(Actuator[Stroke | None], Equipment):
    """A stroke goes on for as long as a leaf asks for it."""

    def __init__(
        self, driver: ScoopDriver, commands: dict[object, Stroke | None] | None = None
    ) -> None:
        super().__init__(commands)
        self._driver = driver

    @property
    def load(self) -> int | None:
        return self._driver.load()

    @property
    def strokes(self) -> int:
        return self._driver.strokes()

    def handle(self) -> "Scoop":
        return Scoop(self._driver, self._commands)

    def work(self, stroke: Stroke) -> None:
        self._give(stroke)

    def act(self) -> None:
        self._driver.work(self._newest(None))

    def stop(self) -> None:
        self._driver.work(None)
