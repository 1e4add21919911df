"""Leaves with which the robots of a team give way to one another."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.behaviours.sensing import Await
from saras.geometry import Pose
from saras.trees import Action, Condition, Input, Output, Status, Uses
from saras.units import Metres

if TYPE_CHECKING:
    from saras.capabilities.traffic import Traffic


class SetPriority(Action):
    """Outrank teammates of lower priority, who then keep off the next `reach` of its path."""

    priority: Input[int]
    reach: Input[Metres] = 1.5
    traffic: Uses[Traffic]

    def step(self) -> Status:
        self.traffic.priority, self.traffic.reach = self.priority, self.reach
        return Status.SUCCESS


class InTheWay(Condition):
    """Whether the robot stands on the path of a teammate that outranks it."""

    traffic: Uses[Traffic]

    def check(self) -> bool:
        return self.traffic.in_the_way or self.deny("the robot is in nobody's way")


class PickRefuge(Action):
    """Pick the nearest place that is clear of the others' paths, or else one beside a wall."""

    goal: Output[Pose]
    traffic: Uses[Traffic]

    def step(self) -> Status:
        if (refuge := self.traffic.refuge()) is None:
            return self.fail("there is nowhere to go")
        self.goal = refuge
        return Status.SUCCESS


class AwaitWay(Await):
    """Wait while a teammate is making way just ahead, or has lately fallen silent nearby."""

    traffic: Uses[Traffic]

    def missing(self) -> str | None:
        name = self.traffic.awaited()
        return name and f"held up by {name}"
