"""Planning a tow: a path for each robot, ending in two berths either side of the destination.

The Seeker leads, backwards, if it can readily get on to the homeward side of the Blind bot. If not,
the Blind bot goes first and the Seeker follows it. The paths are one until they near the berths.
"""

import math
from dataclasses import dataclass

import numpy as np

from saras.geometry import Disc, Floats, Pose
from saras.navigation.following import Path
from saras.navigation.grid import Grid
from saras.navigation.motion import Stuck
from saras.navigation.navigator import Navigator
from saras.navigation.planning import CostMap

TOW_GAP = 0.20  # between the hulls, under way
BERTH_GAP = 0.07  # between the hulls, at rest
AMPLE_GAP = 0.085  # between a berthed hull and a wall
PARTING = 0.6  # metres before the destination at which the two paths part
LONGEST_DETOUR = 1.2  # that the Seeker makes to get in front
BERTHS_TRIED = 6
SHADOW = 0.08  # round the Blind bot, in which its returns are kept off the map


@dataclass(frozen=True)
class TowPlan:
    blind: Path
    seeker: Path
    seeker_leads: bool

    def __str__(self) -> str:
        return f"{self.blind.length:.1f} m, Seeker {'in front' if self.seeker_leads else 'behind'}"


class TowPlanner:
    """Plans one tow, on the map as it stands. `others` are the robots that take no part."""

    def __init__(self, navigator: Navigator, blind: Disc, others: list[Disc]) -> None:
        self._navigator = navigator
        self._blind = Pose(blind.x, blind.y)
        self._radius = blind.radius
        self._others = others
        self._hulls = blind.radius + navigator.limits.radius
        self._grid = _with_floor_under(blind, navigator.localiser.grid)
        self._open = self._cost_map()

    def plan(self, destination: Pose, *, side_by_side: bool) -> TowPlan:
        """Berths side by side leave the Seeker a way out; berths in line are the roomier."""
        route = self._open.plan(self._blind, destination, tolerance=0.1)
        if route is None:
            raise Stuck("no mapped route leads from the Blind bot to the destination")
        path = Path(route)
        shared = path.between(0.0, max(0.0, path.length - PARTING))
        arrival = path.at(max(0.0, path.length - PARTING / 2)).facing(destination).theta
        for near, far in self._berths(destination, arrival, side_by_side):
            if plan := self._leading(shared, near, far) or self._following(shared, near, far):
                return plan
        raise Stuck("the destination has no room for both robots")

    def _leading(self, shared: Floats, near: Pose, far: Pose) -> TowPlan | None:
        paths = self._paths(shared, near, far, self._navigator.limits.radius)
        if paths is None:
            return None
        front, back = paths
        seeker, gap = self._navigator.pose, self._hulls + TOW_GAP
        start = min(front.progress(seeker, gap - 0.05, gap + 0.15), front.length)
        way = self._navigator.known_route(front.at(start), 0.05)
        if way is None or Path(way).length > seeker.distance_to(self._blind) + LONGEST_DETOUR:
            return None
        rest = np.vstack((front.at(start)[:2], front.between(start, front.length)))
        return TowPlan(back, Path(rest), seeker_leads=True)

    def _following(self, shared: Floats, near: Pose, far: Pose) -> TowPlan | None:
        paths = self._paths(shared, near, far, self._radius)
        way = self._open.plan(self._navigator.pose, self._blind, tolerance=0.1)
        if paths is None or way is None:
            return None
        front, back = paths
        return TowPlan(front, Path(np.vstack((way, back.points))), seeker_leads=False)

    def _paths(
        self, shared: Floats, near: Pose, far: Pose, front_radius: float
    ) -> tuple[Path, Path] | None:
        """The front robot's path to the far berth, and the other's to the near one, clear of it."""
        parting = Pose(*shared[-1].tolist())
        front = self._open.plan(parting, far)
        back = self._cost_map(Disc(far.x, far.y, front_radius)).plan(parting, near)
        if front is None or back is None:
            return None
        return Path(np.vstack((shared, front))), Path(np.vstack((shared, back)))

    def _berths(self, middle: Pose, arrival: float, side_by_side: bool) -> list[tuple[Pose, Pose]]:
        """Pairs of a near and a far berth, the best first."""
        offset = (self._hulls + BERTH_GAP) / 2
        angles = np.linspace(-math.pi, math.pi, 32, endpoint=False)
        spokes = offset * np.column_stack((np.cos(arrival + angles), np.sin(arrival + angles)))
        near, far = np.array(middle[:2]) - spokes, np.array(middle[:2]) + spokes
        room = np.minimum(self._open.clearance_at(near), self._open.clearance_at(far))
        askew = abs(abs(angles) - math.pi / 2) if side_by_side else abs(angles)
        scores = (
            np.minimum(room, self._hulls / 2 + AMPLE_GAP) - (0.1 if side_by_side else 0.02) * askew
        )
        best = np.argsort(-scores, kind="stable")[:BERTHS_TRIED]
        return [(Pose(*near[index].tolist()), Pose(*far[index].tolist())) for index in best]

    def _cost_map(self, *discs: Disc) -> CostMap:
        radius = max(self._radius, self._navigator.limits.radius)
        return self._navigator.cost_map_for(radius, [*self._others, *discs], self._grid)


def _with_floor_under(robot: Disc, grid: Grid) -> Grid:
    """No ray reaches the floor on which a robot stands, but it is floor all the same."""
    cells = np.argwhere(grid.log_odds == 0)
    under = Pose(robot.x, robot.y).distances_to(grid.centres_of(cells)) < robot.radius + SHADOW
    log_odds = grid.log_odds.copy()
    log_odds[tuple(cells[under].T)] = -1.0
    return Grid(log_odds, grid.resolution, grid.origin)
