"""Leaves for the tests of the language, written as a user would write them."""

from __future__ import annotations

import enum
from typing import TYPE_CHECKING, Literal

from saras import Action, Input, Output, Owns, Pose, Status, Twist, Uses, action
from saras.units import Metres, MetresPerSecond, Radians

if TYPE_CHECKING:
    from nowhere import Journal, Route, Survey

    from saras.capabilities.wheels import Wheels


class Side(enum.Enum):
    LEFT = 1
    RIGHT = 2


class Roll(Action):
    """Drive until halted, and then ask for a stop, as a careful author might."""

    speed: Input[MetresPerSecond] = 0.1
    wheels: Owns[Wheels]

    def step(self):
        self.wheels.drive(Twist(self.speed, 0.0))
        return Status.RUNNING

    def halt(self):
        self.wheels.drive(Twist(0.0, 0.0))


class Typed(Action):
    """Hand every input back."""

    goal: Input[Pose | None]
    reach: Input[Metres] = 1.0
    count: Input[int] = 1
    loud: Input[bool] = False
    label: Input[str] = ""
    mode: Input[Literal["fast", "slow"]] = "slow"
    side: Input[Side] = Side.LEFT
    stops: Input[list[Pose]] = ()
    route: Input[Route | None]
    seen: Output[object]

    def step(self):
        names = ("goal", "reach", "count", "loud", "label", "mode", "side", "stops", "route")
        self.seen = {name: getattr(self, name) for name in names}
        return Status.SUCCESS


class Measure(Action):
    angle: Output[Radians]
    route: Output[Route]
    survey: Output[Survey]

    def step(self):
        self.angle, self.route = 0.5, "a route"
        return Status.SUCCESS


class Fragile(Action):
    """Notes each call in a journal, and raises in the one named."""

    label: Input[str]
    breaks: Input[str] = ""
    journal: Uses[Journal]

    def note(self, call):
        self.journal.append(f"{self.label} {call}")
        if call == self.breaks:
            raise RuntimeError(f"{self.label} broke")

    def start(self):
        self.note("start")

    def step(self):
        self.note("step")
        return Status.RUNNING

    def halt(self):
        self.note("halt")


@action
def double(number: float) -> Output[float]:
    """Double a number."""
    return 2 * number
