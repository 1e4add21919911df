"""Leaves that choose where to look next. None of them moves the robot."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.geometry import Pose
from saras.trees import Action, Condition, Input, Output, Status, Uses
from saras.units import Metres

if TYPE_CHECKING:
    from saras.navigation.searching.search import Search


class Pick(Action, abstract=True):
    """A leaf that names a pose to go to, or fails if there is none."""

    goal: Output[Pose]
    search: Uses[Search]

    def _offer(self, goal: Pose | None, otherwise: str) -> Status:
        if goal is None:
            return self.fail(otherwise)
        self.goal = goal
        return Status.SUCCESS


class PickFrontier(Pick):
    """Pick a pose `within` so far of the nearest edge of the map. Fails when none is left."""

    within: Input[Metres] = 0.3

    def step(self) -> Status:
        return self._offer(self.search.next_frontier(self.within), "the map has no frontier left")


class PickView(Pick):
    """Pick the pose that shows the camera most new floor for the time spent. Fails if none does."""

    def step(self) -> Status:
        return self._offer(self.search.next_view(), "the camera has seen everywhere within reach")


class PickNook(Pick):
    """Pick a view of the nearest unseen place with walls on three sides. Fails if none is left."""

    def step(self) -> Status:
        return self._offer(self.search.next_nook(), "the camera has looked into every nook")


class PickBlindSpot(Pick):
    """Pick a turn towards unseen floor just ahead on the path. Fails if it has all been seen."""

    def step(self) -> Status:
        return self._offer(self.search.next_blind_spot(), "the camera has seen the way ahead")


class PickLostArea(Pick):
    """Pick a view of the potential lost area that costs least. Fails if none is left."""

    last_known: Input[Pose]

    def step(self) -> Status:
        goal = self.search.next_lost_area(self.last_known)
        return self._offer(goal, "no potential lost area is left")


class PickViewOf(Pick):
    """Pick the nearest pose that faces a target in plain sight, from between `near` and `far`."""

    target: Input[Pose]
    near: Input[Metres] = 0.38
    far: Input[Metres] = 0.7

    def step(self) -> Status:
        goal = self.search.view_of(self.target, self.near, self.far)
        return self._offer(goal, "no place within reach has a view of the target")


class WorthALook(Condition):
    """Whether the pose last picked still has something to show."""

    search: Uses[Search]

    def check(self) -> bool:
        return self.search.worthwhile or self.deny("the place has been seen on the way")


class ForgetCoverage(Action):
    """Count the whole floor as unseen by the camera, so that a search starts afresh."""

    search: Uses[Search]

    def step(self) -> Status:
        self.search.start_afresh()
        return Status.SUCCESS
