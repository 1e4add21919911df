"""A map of only what a camera has covered, with the depth of its view taken from a lidar."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from saras.geometry import Disc, Floats, Pose
from saras.navigation.grid import Grid
from saras.navigation.scan import Scan

RESOLUTION = 0.1
FREE, HIT, SUREST = -1.0, 1.0, 4.0
MISS = 0.125  # a ray that grazes a thin wall crosses the wall's cells, and must not wear it away
_DROPOUT = 5  # rays in a row with no return are open space; fewer were lost
_WIDEST_GAP = 3 * RESOLUTION
_BORDER = 8  # cells that are added beyond what is needed

Patch = NDArray[np.int16]
"""Rows of (row, column, 1 if occupied or -1 if free), counted from the origin of the map frame."""


class CameraMap:
    """Its cells lie on multiples of the resolution, so that those of different robots coincide."""

    def __init__(self, start: Pose) -> None:
        self._corner = _cells(np.array([start[:2]]))[0]
        self._unsent = np.zeros((1, 1), np.bool_)
        self.grid = self._grid_of(np.zeros((1, 1), np.float32))
        self._index(self._corner[None])

    def draw(
        self, scan: Scan, pose: Pose, rays: NDArray[np.bool_], reach: float, others: Floats
    ) -> None:
        """Map some rays of a scan. Returns within `others`, rows of (x, y, radius), are robots."""
        lidar = pose @ scan.mount
        ranges, returned = _filled(scan)
        ranges, returned = ranges[rays], returned[rays]
        angles = scan.angles[rays] + lidar.theta
        ways = np.column_stack((np.cos(angles), np.sin(angles)))
        ends = (ways * ranges[:, None] + lidar[:2])[returned & (ranges <= reach)]
        apart = np.linalg.norm(ends[:, None] - others[:, :2], axis=2)
        hits = _joined(ends[(apart > others[:, 2]).all(axis=1)])
        steps = np.arange(0.0, reach, RESOLUTION / 2)
        ray, step = np.nonzero(steps < ranges[:, None] - RESOLUTION / 2)
        cells = self._index(
            _cells(np.concatenate((hits, ways[ray] * steps[step, None] + lidar[:2])))
        )
        log_odds = self.grid.log_odds.ravel()
        before = log_odds[cells]
        log_odds[cells] = np.where(before > MISS, before - MISS, FREE)
        log_odds[cells[: len(hits)]] = np.clip(before[: len(hits)] + HIT, HIT, SUREST)
        self._unsent.ravel()[cells[np.sign(before) != np.sign(log_odds[cells])]] = True

    def erase(self, disc: Disc) -> None:
        """Forget the obstacles in a disc, such as a robot that was mapped before it was heard."""
        cells = np.argwhere(self.grid.occupied)
        inside = Pose(disc.x, disc.y).distances_to(self.grid.centres_of(cells)) <= disc.radius
        self.grid.log_odds[tuple(cells[inside].T)] = 0

    def news(self) -> Patch:
        """The cells that drawing has changed since this was last asked."""
        cells = np.argwhere(self._unsent & (self.grid.log_odds != 0))
        self._unsent[:] = False
        states = np.sign(self.grid.log_odds[tuple(cells.T)])
        return np.column_stack((cells + self._corner, states)).astype(np.int16)

    def merge(self, patch: Patch) -> None:
        """Take in another's news. Only this robot's own sight takes an obstacle off its map."""
        cells = self._index(patch[:, :2])
        log_odds, occupied = self.grid.log_odds.ravel(), cells[patch[:, 2] > 0]
        log_odds[cells[log_odds[cells] == 0]] = FREE
        log_odds[occupied] = np.maximum(log_odds[occupied], HIT)

    def _index(self, cells: NDArray[np.integer]) -> NDArray[np.int64]:
        """Where each cell is in the flattened grid, which grows to hold them with room to spare."""
        rows, columns = (cells[:, axis] - self._corner[axis] for axis in (0, 1))
        lacking = [
            (1 - along.min(initial=1), along.max(initial=0) + 2 - size)
            for along, size in zip((rows, columns), self._unsent.shape, strict=True)
        ]
        if max(map(max, lacking)) <= 0:
            return np.asarray(rows * self._unsent.shape[1] + columns)
        growth = np.where(np.array(lacking) > 0, np.array(lacking) + _BORDER, 0)
        self._corner = self._corner - growth[:, 0]
        self._unsent = np.pad(self._unsent, growth)
        self.grid = self._grid_of(np.pad(self.grid.log_odds, growth))
        return self._index(cells)

    def _grid_of(self, log_odds: NDArray[np.float32]) -> Grid:
        y, x = (self._corner * RESOLUTION).tolist()
        return Grid(log_odds, RESOLUTION, Pose(x, y))


def _cells(points: Floats) -> NDArray[np.int64]:
    return np.floor(points[:, ::-1] / RESOLUTION).astype(np.int64)


def _joined(hits: Floats) -> Floats:
    """Returns from a wall at a slant lie cells apart, so more are put between near ones."""
    gaps = np.diff(hits, axis=0)
    near = np.hypot(*gaps.T) < _WIDEST_GAP
    return np.concatenate([hits, *(hits[:-1][near] + k / 3 * gaps[near] for k in (1, 2))])


def _filled(scan: Scan) -> tuple[Floats, NDArray[np.bool_]]:
    """Each ray's range, and whether it returned. One that did not is as long as those beside it."""
    returned = (scan.ranges >= scan.range_min) & (scan.ranges < scan.range_max)
    ranges, half = np.where(returned, scan.ranges, scan.range_max), _DROPOUT // 2
    ring = np.concatenate((ranges[-half:], ranges, ranges[:half]))
    return np.where(returned, ranges, sliding_window_view(ring, _DROPOUT).min(axis=1)), returned
