"""Planning a tow: a path for each robot, ending in two berths either side of the destination.

The Seeker leads, backwards, if it can readily get on to the homeward side of the Blind bot. If not,
the Blind bot goes first and the Seeker follows it. The paths are one until they near the berths.
"""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from saras.geometry import Disc, Floats, Pose
from saras.navigation.following import Path
from saras.navigation.grid import Grid
from saras.navigation.manoeuvres.berths import (
    BERTH_GAP,
    berths_beside,
    berths_round,
    closes_a_passage,
)
from saras.navigation.motion import Stuck
from saras.navigation.navigator import Navigator, hopeful
from saras.navigation.planning import CostMap

TOW_GAP = 0.20  # between the hulls, under way
PARTING = 0.6  # metres before the destination at which the two paths part
LONGEST_DETOUR = 1.2  # that the Seeker makes to get in front
LEAST_RUN = 0.15  # in which the Seeker can close on a path that it joins only roughly
WAYS_TRIED = 24
STOPS_TRIED, STOP_SPACING = 8, 0.1
SHADOW = 0.08  # round the Blind bot, in which its returns are kept off the map


@dataclass(frozen=True)
class TowPlan:
    blind: Path
    seeker: Path
    seeker_leads: bool

    def __str__(self) -> str:
        return f"{self.blind.length:.1f} m, Seeker {'in front' if self.seeker_leads else 'behind'}"


def plan_tow(
    navigator: Navigator, blind: Disc, others: list[Disc], destination: Pose, side_by_side: bool
) -> TowPlan:
    """A tow to the destination or, if the way is not all mapped, to the end of the part that is.

    `others` are the robots that take no part. Berths side by side leave the Seeker a way out;
    berths in line are the roomier. Raises Stuck if there is no tow to be made.
    """
    grid = navigator.localiser.grid
    planner = _Planner(navigator, blind, others, _with_floor_under(blind, grid))
    if plan := planner.plan(destination, side_by_side):
        return plan
    route = _Planner(navigator, blind, others, hopeful(grid, destination)).route(destination)
    if route is None:
        raise Stuck("no route leads from the Blind bot to its berth")
    for stop in planner.stops_along(Path(route)):
        if plan := planner.plan(stop, side_by_side=True):
            return plan
    raise Stuck("there is no room for both robots at the berth")


def plan_exact_tow(navigator: Navigator, blind: Disc, others: list[Disc], berth: Pose) -> TowPlan:
    """A tow over mapped floor to the berth itself, with the Seeker beside it. Raises Stuck."""
    grid = _with_floor_under(blind, navigator.localiser.grid)
    if plan := _Planner(navigator, blind, others, grid).plan_exactly(berth):
        return plan
    raise Stuck("no mapped route leads both robots to the berth")


def may_be_fetched(navigator: Navigator, blind: Disc, others: list[Disc], berth: Pose) -> bool:
    """Whether the Seeker can get to the Blind bot now, and a mapped route leads on to the berth."""
    here, grid = navigator.pose, _with_floor_under(blind, navigator.localiser.grid)
    around = [disc for disc in navigator.others() if disc != blind]
    return (
        _Planner(navigator, blind, others, grid).route(berth) is not None
        and _Planner(navigator, blind, around, grid).route(here) is not None
    )


def may_be_towed(navigator: Navigator, blind: Disc, others: list[Disc], destination: Pose) -> bool:
    """False if walls or other robots are known to cut the Blind bot off from the destination."""
    grid = hopeful(navigator.localiser.grid, destination)
    return _Planner(navigator, blind, others, grid).route(destination) is not None


class _Planner:
    def __init__(self, navigator: Navigator, blind: Disc, others: list[Disc], grid: Grid) -> None:
        self._navigator = navigator
        self._blind = Pose(blind.x, blind.y)
        self._radius = blind.radius
        self._others = others
        self._hulls = blind.radius + navigator.limits.radius
        self._grid = grid
        self._open = self._cost_map()

    def route(self, destination: Pose) -> Floats | None:
        return self._open.plan(self._blind, destination, tolerance=0.1)

    def stops_along(self, path: Path) -> list[Pose]:
        """Places short of the path's end to which it is mapped, the farthest first."""
        shape = np.array(self._grid.log_odds.shape)
        cells = self._grid.cells_of(path.points).clip(0, shape - 1)
        mapped = self._grid.free[tuple(cells.T)]
        end = path.length - STOP_SPACING if mapped.all() else float(path.along[mapped.argmin()])
        return [path.at(float(along)) for along in np.arange(end, 0.0, -STOP_SPACING)[:STOPS_TRIED]]

    def plan(self, destination: Pose, side_by_side: bool) -> TowPlan | None:
        route = self.route(destination)
        if route is None:
            return None
        path = Path(route)
        shared = path.between(0.0, max(0.0, path.length - PARTING))
        arrival = path.at(max(0.0, path.length - PARTING / 2)).facing(destination).theta
        middle = Pose(destination.x, destination.y, arrival)
        pairs = berths_round(middle, self._hulls, self._open, side_by_side)
        # Leading leaves the Blind bot in the near berth, and following leaves it in the far one.
        ways = [
            (way, pair, berth)
            for pair in pairs
            for way, berth in ((self._leading, pair.near), (self._following, pair.far))
        ]
        if side_by_side:
            ways.sort(key=lambda way: closes_a_passage(way[2], self._radius, self._open))
        plans = (way(shared, *pair) for way, pair, _ in ways[:WAYS_TRIED])
        return next(filter(None, plans), None)

    def plan_exactly(self, berth: Pose) -> TowPlan | None:
        route = self.route(berth)
        if route is None:
            return None
        path = Path(route)
        shared = path.between(0.0, max(0.0, path.length - PARTING))
        own = Pose(*route[-1].tolist())
        besides = berths_beside(own, self._hulls, self._open)
        leading = (self._leading(shared, own, beside) for beside in besides)
        following = (self._following(shared, beside, own) for beside in besides)
        plans = filter(None, chain(leading, following))
        return next((plan for plan in plans if plan.blind.length < path.length + PARTING), None)

    def _leading(self, shared: Floats, near: Pose, far: Pose) -> TowPlan | None:
        paths = self._paths(shared, near, far, self._navigator.limits.radius)
        if paths is None:
            return None
        front, back = paths
        seeker, gap = self._navigator.pose, self._hulls + TOW_GAP
        start = front.progress(seeker, gap - 0.05, gap + 0.15)
        if all_but_there := front.length - start < LEAST_RUN:
            start = front.length
        way = self._navigator.known_route(front.at(start), 0.05)
        if way is None or Path(way).length > seeker.distance_to(self._blind) + LONGEST_DETOUR:
            return None
        rest = np.vstack((front.at(start)[:2], front.between(start, front.length)))
        return TowPlan(back, Path(way if all_but_there else rest), seeker_leads=True)

    def _following(self, shared: Floats, near: Pose, far: Pose) -> TowPlan | None:
        paths = self._paths(shared, near, far, self._radius)
        way = self._open.plan(self._navigator.pose, self._blind, tolerance=0.1)
        if paths is None or way is None:
            return None
        front, back = paths
        if self._navigator.pose.distances_to(front.points).min() < self._hulls + 0.7 * BERTH_GAP:
            return None  # the Seeker itself stands in the way
        return TowPlan(front, Path(np.vstack((way, back.points))), seeker_leads=False)

    def _paths(
        self, shared: Floats, near: Pose, far: Pose, front_radius: float
    ) -> tuple[Path, Path] | None:
        """The front robot's path to the far berth, and the other's to the near one, clear of it."""
        parting = Pose(*shared[-1].tolist())
        front = self._open.plan(parting, far)
        back = self._cost_map(Disc(far.x, far.y, front_radius + 0.4 * BERTH_GAP)).plan(
            parting, near
        )
        if front is None or back is None:
            return None
        return Path(np.vstack((shared, front))), Path(np.vstack((shared, back)))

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
