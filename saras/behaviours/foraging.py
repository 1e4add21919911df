"""Leaves that find, lift and deliver resources. None of them moves the robot."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.geometry import Pose
from saras.trees import Action, Condition, Input, Output, Owns, Status, Uses
from saras.units import Metres, Seconds

if TYPE_CHECKING:
    from saras.capabilities.ground_tags import GroundTags
    from saras.capabilities.prospects import Prospects
    from saras.capabilities.scoop import Scoop
    from saras.drivers.site import Site
    from saras.navigation.navigator import Navigator


class LocateNest(Action):
    """Give the nest's centre and radius, as the robots were told them."""

    nest: Output[Pose]
    radius: Output[Metres]
    site: Uses[Site]

    def step(self) -> Status:
        self.nest, self.radius = self.site.nest, self.site.nest_radius
        return Status.SUCCESS


class NestSeen(Condition):
    """Whether a marker of the nest has fixed the robot's position within so many seconds."""

    within: Input[Seconds] = 10.0
    ground: Uses[GroundTags]

    def check(self) -> bool:
        return self.ground.nest_unseen_for <= self.within or self.deny("the nest is not in sight")


class ResourceInSight(Condition):
    """Whether the camera shows a resource. Says where the nearest lies."""

    place: Output[Pose]
    ground: Uses[GroundTags]

    def check(self) -> bool:
        if (place := self.ground.nearest()) is None:
            return self.deny("no resource is in sight")
        self.place = place
        return True


class PickProspect(Action):
    """Pick the leaf of the quadtree that is heaviest for the trip, and claim it from the team.

    Leaves within `too_near`, which the camera could not be turned on, are a last resort.
    """

    too_near: Input[Metres] = 0.8
    goal: Output[Pose]
    prospects: Uses[Prospects]
    navigator: Uses[Navigator]

    def step(self) -> Status:
        self.goal = self.prospects.choose(self.navigator.pose, self.too_near)
        return Status.SUCCESS


class NoteEmpty(Action):
    """Forget what was remembered in the leaf at a place, lower its weight, and tell the team."""

    place: Input[Pose]
    prospects: Uses[Prospects]

    def step(self) -> Status:
        self.prospects.note_empty(self.place)
        return Status.SUCCESS


class ScoopUp(Action):
    """Lift the resource under the scoop. Fails if it comes up empty."""

    scoop: Owns[Scoop]

    def start(self) -> None:
        self._strokes = self.scoop.strokes

    def step(self) -> Status:
        if self.scoop.load is not None:
            return Status.SUCCESS
        if self.scoop.strokes > self._strokes:
            return self.fail("the scoop came up empty")
        self.scoop.work("lift")
        return Status.RUNNING


class TipOut(Action):
    """Set down what the scoop holds."""

    scoop: Owns[Scoop]

    def step(self) -> Status:
        if self.scoop.load is None:
            return Status.SUCCESS
        self.scoop.work("tip")
        return Status.RUNNING
