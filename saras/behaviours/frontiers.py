"""Leaves that share out the frontiers of a map. A mission with any maps only what cameras cover."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from saras.geometry import Disc, Pose
from saras.trees import Action, Condition, Input, Output, Status, Uses
from saras.units import Metres

if TYPE_CHECKING:
    from saras.capabilities.frontier_list import FrontierList


class TakeFrontier(Action):
    """Take the frontier of the cameras' map that is soonest reached, away from teammates' own.

    It goes `by` planned routes, or by straight lines of sight. `frontier` is the midpoint, and
    `goal` the place to go for it. Fails if none is left.
    """

    by: Input[Literal["route", "sight"]] = "route"
    frontier: Output[Pose]
    goal: Output[Pose]
    frontiers: Uses[FrontierList]

    def step(self) -> Status:
        frontiers = self.frontiers
        target = frontiers.take_by_route() if self.by == "route" else frontiers.take_by_sight()
        if target is None:
            return self.fail("no frontier is left within reach")
        self.frontier, self.goal = target
        return Status.SUCCESS


class FrontierOpen(Condition):
    """Whether a frontier's midpoint has yet to be covered by any camera."""

    frontier: Input[Pose]
    frontiers: Uses[FrontierList]

    def check(self) -> bool:
        return self.frontiers.is_open(self.frontier) or self.deny("the frontier has been seen")


class ListUnreachable(Action):
    """Give the midpoints of the frontiers to which no mapped route leads."""

    unreachable: Output[list[Pose]]
    frontiers: Uses[FrontierList]

    def step(self) -> Status:
        self.unreachable = self.frontiers.unreachable()
        return Status.SUCCESS


class Blacklist(Action):
    """Take no more frontiers near a place. Unless `for_all` is false, teammates are told so too."""

    place: Input[Pose]
    radius: Input[Metres] = 0.3
    for_all: Input[bool] = True
    frontiers: Uses[FrontierList]

    def step(self) -> Status:
        disc = Disc(self.place.x, self.place.y, self.radius)
        self.frontiers.blacklist(disc, for_all=self.for_all)
        return Status.SUCCESS


class ClearBlacklist(Action):
    """Forget the places that this robot blacklisted for itself alone."""

    frontiers: Uses[FrontierList]

    def step(self) -> Status:
        self.frontiers.pardon()
        return Status.SUCCESS
