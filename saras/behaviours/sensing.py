"""Leaves that wait for the robot's inputs, or check them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.trees import Action, Condition, Input, Status, Uses
from saras.units import Seconds

if TYPE_CHECKING:
    from saras.capabilities.blind_bots import BlindBots
    from saras.capabilities.health import Health


class Await(Action, abstract=True):
    """A leaf that runs while something is missing, and fails once its patience is spent."""

    patience: Input[Seconds] = 30.0

    def missing(self) -> str | None:
        """What is wrong, in words for the user, or None if nothing is."""
        raise NotImplementedError

    def start(self) -> None:
        self._since = self.clock.now()

    def step(self) -> Status:
        missing = self.missing()
        if missing is None:
            return Status.SUCCESS
        if self.clock.now() - self._since >= self.patience:
            return self.fail(f"{missing} for {self.patience:g} s")
        self.feedback_message = missing
        return Status.RUNNING


class AwaitSensors(Await):
    """Wait until odometry, the lidar and, if asked, the camera all give fresh readings."""

    camera: Input[bool] = True
    health: Uses[Health]

    def missing(self) -> str | None:
        silent = [sensor for sensor in self.health.silent() if self.camera or sensor != "camera"]
        return f"no usable reading from the {' or '.join(silent)}" if silent else None


class WheelsRespond(Condition):
    """Fails once the wheels have been driven for `patience` with no movement in odometry."""

    patience: Input[Seconds] = 6.0
    health: Uses[Health]

    def check(self) -> bool:
        cause = f"the wheels were driven for {self.patience:g} s, and odometry shows no movement"
        return self.health.ignored_for < self.patience or self.deny(cause)


class AwaitLink(Await):
    """Wait until a Blind bot has been heard from within the last `grace` seconds."""

    bot: Input[int] = 0
    grace: Input[Seconds] = 1.5
    blind: Uses[BlindBots]

    def missing(self) -> str | None:
        heard = self.bot < len(self.blind.all) and self.blind[self.bot].unheard_for <= self.grace
        return None if heard else "no word from the Blind bot"


class AwaitSighting(Await):
    """Wait until the camera shows a Blind bot well enough to tell its heading."""

    bot: Input[int] = 0
    patience: Input[Seconds] = 1.5
    blind: Uses[BlindBots]

    def missing(self) -> str | None:
        return None if self.blind[self.bot].located else "no clear sight of the Blind bot"
