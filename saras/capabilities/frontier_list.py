"""The frontiers of a team's map: which one each robot has taken, and which are blacklisted."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from saras.capabilities.team import Team
from saras.drivers.equipment import Equipment
from saras.geometry import Disc, Floats, Pose
from saras.navigation.marks import Mark
from saras.navigation.navigator import Navigator
from saras.navigation.searching import frontiers

TAKEN, BLACKLISTED = "frontier", "blacklisted"
DETOUR = 60.0  # metres that a frontier out of sight is charged, by a robot that cannot plan


class Target(NamedTuple):
    """The midpoint of a frontier, and where to go for it."""

    midpoint: Pose
    goal: Pose


class FrontierList(Equipment):
    """Each robot picks for itself, and keeps away from what the others say they have taken."""

    def __init__(self, navigator: Navigator, team: Team) -> None:
        self._navigator, self._team = navigator, team
        self._own: list[Disc] = []
        self._common: list[Disc] = []

    def sense(self) -> None:
        self._common += [Disc(*disc) for _, disc in self._team.received(BLACKLISTED)]

    def take_by_route(self) -> Target | None:
        """The frontier to which the planned route is quickest. None if no route leads to any."""
        midpoints = self._midpoints()
        return self._take(midpoints, self._by_route(midpoints))

    def take_by_sight(self) -> Target | None:
        """The nearest in a straight line, and in plain sight if any is. None if there is none."""
        navigator, midpoints = self._navigator, self._midpoints()
        plain = frontiers.in_plain_sight(navigator.localiser.grid, navigator.pose, midpoints)
        metres = navigator.pose.distances_to(midpoints) + DETOUR * ~plain
        return self._take(midpoints, frontiers.Approach(midpoints, metres))

    def unreachable(self) -> list[Pose]:
        """The midpoints to which no route leads."""
        midpoints = self._midpoints()
        cut_off = midpoints[np.isinf(self._by_route(midpoints).metres)]
        return [Pose(x, y) for x, y in cut_off.tolist()]

    def is_open(self, midpoint: Pose) -> bool:
        return frontiers.is_unmapped(self._navigator.localiser.grid, midpoint)

    def blacklist(self, disc: Disc, *, for_all: bool) -> None:
        (self._common if for_all else self._own).append(disc)
        self._team.post(TAKEN, None)
        if for_all:
            self._team.send(BLACKLISTED, disc)

    def pardon(self) -> None:
        """Clear what this robot blacklisted for itself alone."""
        self._own.clear()

    def marks(self) -> Iterator[Mark]:
        if taken := self._team.posts.get(TAKEN):
            yield Mark("frontier", [taken], self._team.badge.name)
        for x, y, radius in self._common + self._own:
            yield Mark("blacklisted", [(x, y)], radius=radius)

    def _midpoints(self) -> Floats:
        return frontiers.midpoints(self._navigator.localiser.grid, self._common + self._own)

    def _by_route(self, midpoints: Floats) -> frontiers.Approach:
        navigator = self._navigator
        open_floor = navigator.cost_map_for(navigator.limits.radius, ())  # teammates move on
        return frontiers.by_route(open_floor, navigator.pose, midpoints)

    def _take(self, midpoints: Floats, approach: frontiers.Approach) -> Target | None:
        self._team.post(TAKEN, None)
        if not np.isfinite(approach.metres).any():
            return None
        pose, limits = self._navigator.pose, self._navigator.limits
        taken = [mate.posts[TAKEN] for mate in self._team.mates if TAKEN in mate.posts]
        best = frontiers.seconds_to(midpoints, approach.metres, pose, limits, taken).argmin()
        if approach.metres[best] < DETOUR:
            self._team.post(TAKEN, midpoints[best].round(2).tolist())
        return Target(Pose(*midpoints[best].tolist()), Pose(*approach.places[best].tolist()))
