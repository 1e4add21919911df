"""Routes over an occupancy grid, for a round robot.

A cost map is a snapshot: build another when the grid or the other robots change. A route is charged
for its length, for its turns, and for `(comfort - clearance)^2` wherever it has less room than
`comfort`, which holds it to the middle of a corridor.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from saras.geometry import Disc, Floats, Pose
from saras.navigation import astar
from saras.navigation.clearance import DistanceField
from saras.navigation.grid import Grid, Mask

_EIGHTH = math.tau / 8
_HEADINGS = np.arange(8) * _EIGHTH
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Costs:
    """What a route pays beyond its length. With both costs at zero, it is the shortest."""

    turning: float = 0.06
    """Metres of travel that a radian of turning is worth."""
    crowding: float = 10.0
    """Extra metres for each metre driven with no clearance at all."""
    greed: float = 1.0
    """The heuristic's weight. Above 1 is quicker, and a route may cost that many times the best."""


class CostMap:
    """Where a robot may go, if its centre must stay `radius` from every obstacle.

    `discs` are further obstacles. `surface` gives the obstacles as (n, 2) points, more exactly than
    the occupied cells do.
    """

    def __init__(
        self,
        grid: Grid,
        radius: float,
        *,
        discs: Sequence[Disc] = (),
        surface: Floats | None = None,
        comfort: float = 0.30,
        costs: Costs = Costs(),
    ) -> None:
        self.grid, self.radius = grid, radius
        self._discs, self._costs = tuple(discs), costs
        self._walls = DistanceField(grid, surface)
        self._open = grid.free
        self.clearance: Floats = self._clearance_of_cells()
        self.passable: Mask = self._open & (self.clearance >= radius - _ROUNDING)
        self._terrain = self._survey(comfort)
        self._search = astar.Search(self._terrain)

    def clearance_at(self, points: Floats) -> Floats:
        """Metres from each (x, y) to the nearest obstacle or disc. Negative inside a disc."""
        points = np.reshape(points, (-1, 2))
        clearance = self._walls.at(points)
        for disc in self._discs:
            to_centre = np.hypot(points[:, 0] - disc.x, points[:, 1] - disc.y)
            clearance = np.minimum(clearance, to_centre - disc.radius)
        return clearance

    def plan(
        self, start: Pose, goal: Pose, *, tolerance: float = 0.0, may_reverse: bool = False
    ) -> Floats | None:
        """The corners of the cheapest route, with both ends, as (n, 2) points; or None.

        If the goal itself cannot be reached, the route ends at the nearest place within `tolerance`
        that can. `may_reverse` lets the robot set off backwards for no more than forwards.
        """
        source = self._source(start)
        cells, ends = self._endings(goal, tolerance)
        if source is None or not len(cells):
            return None
        price = self._costs.turning / self.grid.resolution
        period = math.pi if may_reverse else math.tau
        turns = (_HEADINGS + self.grid.origin.theta - start.theta) % period
        first_turns = price * np.minimum(turns, period - turns)
        arrivals = self._search.run(
            source, int(cells[0]), first_turns, price * _EIGHTH, self._costs.greed
        )
        # A search that misses its goal has been everywhere, so it knows the next best.
        reached = np.flatnonzero(arrivals.costs[cells] < np.inf)
        if not len(reached):
            return None
        last, end = int(cells[reached[0]]), ends[reached[0]]
        turning = astar.corners(arrivals, source, last, self._terrain.width)
        return self._joined(np.array(start[:2]), np.r_[source, turning, last], end)

    def distances_from(self, pose: Pose) -> Floats:
        """Metres of travel to each cell, by the shortest way. Infinite where there is none."""
        source = self._source(pose)
        if source is None:
            return np.full(self.passable.shape, np.inf)
        tolls = self._terrain.tolls
        level = self._terrain._replace(tolls=np.where(tolls < np.inf, np.float32(1), tolls))
        arrivals = astar.Search(level).run(source, astar.NO_GOAL, np.zeros(8), 0.0, 0.0)
        cells = arrivals.costs.reshape(-1, level.width)[1:-1, 1:-1]
        return np.where(self.passable, cells * self.grid.resolution, np.inf)

    def _clearance_of_cells(self) -> Floats:
        clearance, grid = self._walls.at_centres, self.grid
        ys, xs = ((np.arange(count) + 0.5) * grid.resolution for count in clearance.shape)
        for disc in self._discs:
            x, y, _ = Pose(disc.x, disc.y).seen_from(grid.origin)
            to_centre = np.sqrt((xs - x) ** 2 + (ys[:, None] - y) ** 2)
            clearance = np.minimum(clearance, to_centre - disc.radius)
        return clearance

    def _survey(self, comfort: float) -> astar.Terrain:
        rows, columns = self.passable.shape
        crowded = np.maximum(1.0 - self.clearance / max(comfort, _ROUNDING), 0.0)
        tolls = np.full((rows + 2, columns + 2), np.inf, np.float32)
        np.copyto(tolls[1:-1, 1:-1], 1.0 + self._costs.crowding * crowded**2, where=self._open)
        shortfall = np.zeros_like(tolls)
        shortfall[1:-1, 1:-1] = np.maximum(self.radius - _ROUNDING - self.clearance, 0.0)
        return astar.Terrain(tolls.ravel(), shortfall.ravel(), columns + 2)

    def _cell_of(self, pose: Pose) -> tuple[int, int]:
        x, y, _ = pose.seen_from(self.grid.origin)
        return math.floor(y / self.grid.resolution), math.floor(x / self.grid.resolution)

    def _holds(self, row: int, column: int) -> bool:
        return bool(0 <= row < self._open.shape[0] and 0 <= column < self._open.shape[1])

    def _source(self, start: Pose) -> int | None:
        row, column = self._cell_of(start)
        if not self._holds(row, column) or self.grid.log_odds[row, column] > 0:
            return None
        return (row + 1) * self._terrain.width + column + 1

    def _endings(self, goal: Pose, tolerance: float) -> tuple[NDArray[np.int64], Floats]:
        """The cells at which a route may end, best first, and the exact end that each leads to."""
        row, column = self._cell_of(goal)
        point, resolution = np.array(goal[:2], float), self.grid.resolution
        reach = math.ceil(min(tolerance / resolution, 1e6)) + 1
        top, left = max(row - reach, 0), max(column - reach, 0)
        window = self.passable[top : max(row + reach + 1, 0), left : max(column + reach + 1, 0)]
        cells = np.argwhere(window) + np.array([top, left])
        ends = self.grid.centres_of(cells)
        gaps = np.hypot(*(ends - point).T)
        allowed = gaps <= tolerance
        if self._holds(row, column) and self._open[row, column]:
            room = self.clearance_at(point)[0]
            if room >= self.radius - _ROUNDING:
                beside = gaps <= min(room + self.radius, 1.5 * resolution)
                ends[beside] = point
                allowed |= beside
        order = np.flatnonzero(allowed)[np.argsort(gaps[allowed], kind="stable")]
        return (cells[order, 0] + 1) * self._terrain.width + cells[order, 1] + 1, ends[order]

    def _joined(self, start: Floats, cells: NDArray[np.int64], end: Floats) -> Floats:
        """The route through the cells. The exact ends replace theirs where that leaves room."""
        centres = self.grid.centres_of(np.column_stack(np.divmod(cells, self._terrain.width)) - 1)
        route = np.vstack((start, centres, end))
        if self._may_skip(route[0], route[1], route[2]):
            route = np.delete(route, 1, axis=0)
        if self._may_skip(route[-1], route[-2], route[-3]):
            route = np.delete(route, -2, axis=0)
        return route

    def _may_skip(self, end: Floats, centre: Floats, onward: Floats) -> bool:
        if min(math.dist(end, centre), math.dist(centre, onward)) < _ROUNDING:
            return True
        steps = 2 + int(2 * math.dist(end, onward) / self.grid.resolution)
        room = self.clearance_at(end + np.outer(np.arange(steps) / (steps - 1), onward - end))
        return bool(room.min() >= min(self.radius, room[0]) - _ROUNDING)
