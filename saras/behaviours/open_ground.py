"""Leaves for getting about where there is no map and little in the way."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.behaviours.driving import Drive
from saras.geometry import Pose
from saras.navigation.manoeuvres.dodging import head_for
from saras.navigation.motion import Motion
from saras.trees import Action, Input, Output, Status, Uses
from saras.units import Metres, Radians

if TYPE_CHECKING:
    from saras.capabilities.random_walk import RandomWalk
    from saras.navigation.navigator import Navigator


class HeadFor(Drive):
    """Drive at a goal with no planning, swerving round what the lidar shows. Fails if hemmed in.

    Without `brake` it arrives at speed, for the next leaf to carry on.
    """

    goal: Input[Pose]
    tolerance: Input[Metres] = 0.05
    brake: Input[bool] = True

    def motion(self) -> Motion:
        return head_for(self.navigator, self.goal, self.tolerance, brake=self.brake)


class PickRandomGoal(Action):
    """Pick the next step of a random walk, within bounds. `spread` is one sigma of its turn."""

    length: Input[Metres] = 2.0
    spread: Input[Radians] = 0.25
    goal: Output[Pose]
    walk: Uses[RandomWalk]
    navigator: Uses[Navigator]

    def step(self) -> Status:
        goal = self.walk.step_from(self.navigator.pose, self.length, self.spread)
        if goal is None:
            return self.fail(f"no step of {self.length:g} m stays within bounds")
        self.goal = goal
        return Status.SUCCESS
