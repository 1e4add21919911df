"""A scoop at the robot's nose, which carries one thing at a time."""

from typing import Literal, Protocol

from saras.drivers.equipment import Equipment
from saras.drivers.wheels import Actuator

Stroke = Literal["lift", "tip"]


class ScoopDriver(Protocol):
    def work(self, stroke: Stroke | None) -> None:
        """Carry on with a stroke, or abandon it."""

    def strokes(self) -> int:
        """How many have been completed."""

    def load(self) -> int | None:
        """The tag of what it holds."""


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
