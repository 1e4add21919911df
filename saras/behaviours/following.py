"""Leaves for keeping up with a teammate. `mate` is its number in the team."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.behaviours.driving import Drive
from saras.geometry import Pose
from saras.navigation.motion import Motion, Stuck
from saras.trees import Action, Condition, Input, Output, Status, Uses
from saras.units import Metres, MetresPerSecond, Seconds

if TYPE_CHECKING:
    from saras.capabilities.mate_sightings import MateSightings
    from saras.navigation.navigator import Navigator


class MateSeen(Condition):
    """Whether the camera has seen a teammate's tags lately. Says where."""

    mate: Input[int]
    within: Input[Seconds] = 0.7
    pose: Output[Pose]
    sightings: Uses[MateSightings]

    def check(self) -> bool:
        if self.sightings.unseen_for(self.mate) > self.within:
            return self.deny(f"the teammate has been out of sight for {self.within:g} s")
        self.pose = self.sightings.latest[self.mate].pose
        return True


class FollowMate(Drive):
    """Keep `gap` from a teammate by sight, centre to centre, facing it. Fails if sight is lost.

    It goes on for ever or, with `stay: false`, until it has caught up.
    """

    mate: Input[int]
    gap: Input[Metres] = 0.38
    patience: Input[Seconds] = 0.7
    stay: Input[bool] = True
    sightings: Uses[MateSightings]

    def motion(self) -> Motion:
        from saras.navigation.manoeuvres.pursuit import (
            pursue,  # checking a mission needs no planner
        )

        return pursue(self.navigator, self._place, self.gap, stay=self.stay)

    def _place(self) -> Pose:
        if self.sightings.unseen_for(self.mate) > self.patience:
            raise Stuck("the teammate is out of sight")
        return self.sightings.latest[self.mate].pose


class CloseIn(Drive):
    """Drive towards a goal that may move or be taken, queue behind others, and stop `gap` short."""

    goal: Input[Pose]
    gap: Input[Metres] = 0.38

    def motion(self) -> Motion:
        from saras.navigation.manoeuvres.pursuit import (
            pursue,  # checking a mission needs no planner
        )

        return pursue(self.navigator, lambda: self.goal, self.gap, stay=False)


class LimitSpeed(Action):
    """From now on, drive no faster than this."""

    speed: Input[MetresPerSecond]
    navigator: Uses[Navigator]

    def step(self) -> Status:
        if self.speed <= 0:
            return self.fail("a speed limit must be above zero")
        self.navigator.limits = self.navigator.limits._replace(speed=self.speed)
        return Status.SUCCESS
