"""The edges of a map as stretches with midpoints, and how a robot of a swarm ranks them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from saras.geometry import Disc, Floats, Pose
from saras.navigation.grid import Grid, Mask
from saras.navigation.motion import Limits
from saras.navigation.planning import CostMap

SHORTEST = 0.4  # metres; a shorter frontier is a gap in a wall, or a sliver of floor
STRETCH = 1.5  # metres; a longer one is cut by a lattice of this pitch
TERRITORY = 4.0  # metres round a teammate's frontier, in which others are worth less
TRESPASS = 10.0  # seconds that going for the very same one is charged


class Approach(NamedTuple):
    """For each frontier: where to go, and the metres to there. Infinite if there is no way."""

    places: Floats
    metres: Floats


def midpoints(grid: Grid, blacklist: Sequence[Disc]) -> Floats:
    """The (x, y) of the cell in the middle of each stretch of frontier that is not blacklisted.

    These cells are on the unmapped side, so a camera that faces one from close by will see it.
    """
    mask = (grid.log_odds == 0) & ndimage.binary_dilation(grid.free)
    labels = ndimage.label(mask, np.ones((3, 3)))[0][mask]
    points = grid.centres_of(np.argwhere(mask))
    kept = np.bincount(labels)[labels] >= round(SHORTEST / grid.resolution)
    for x, y, radius in blacklist:
        kept &= Pose(x, y).distances_to(points) > radius
    points, labels = points[kept], labels[kept]
    squares = (points // STRETCH).astype(np.int64) @ (1, 2**20)
    _, stretch, sizes = np.unique(squares + (labels.astype(np.int64) << 40), False, True, True)
    means = np.column_stack([np.bincount(stretch, along) / sizes for along in points.T])
    order = np.lexsort((np.hypot(*(points - means[stretch]).T), stretch))
    middles: Floats = points[order[sizes.cumsum() - sizes]]
    return middles


def is_unmapped(grid: Grid, place: Pose) -> bool:
    x, y, _ = place.seen_from(grid.origin)
    row, column = int(y // grid.resolution), int(x // grid.resolution)
    rows, columns = grid.log_odds.shape
    return not (0 <= row < rows and 0 <= column < columns and grid.log_odds[row, column])


def by_route(cost_map: CostMap, pose: Pose, frontiers: Floats) -> Approach:
    """A robot seldom fits on a frontier, so it makes for a cell nearby, though not past a wall."""
    grid, travel = cost_map.grid, cost_map.distances_from(pose)
    half = math.ceil(cost_map.radius / grid.resolution + 0.5)
    offsets = np.indices((2 * half + 1,) * 2).reshape(2, -1).T - half
    cells = (grid.cells_of(frontiers)[:, None] + offsets).clip(0, np.array(travel.shape) - 1)
    metres = travel[cells[..., 0], cells[..., 1]] + 2 * np.hypot(*offsets.T) * grid.resolution
    best = cells[np.arange(len(cells)), metres.argmin(axis=1)]
    return Approach(grid.centres_of(best), metres.min(axis=1))


def in_plain_sight(grid: Grid, pose: Pose, places: Floats) -> Mask:
    """Whether no mapped obstacle lies on the straight line to each place."""
    start, ends = grid.cells_of(np.array(pose[:2])), grid.cells_of(places)
    shares = np.linspace(0.0, 1.0, 2 * int(abs(ends - start).max(initial=0)) + 2)
    rows, columns = (
        np.rint(start[axis] + np.outer(ends[:, axis] - start[axis], shares)).astype(np.int64)
        for axis in (0, 1)
    )
    crossed = grid.log_odds.take(rows * grid.log_odds.shape[1] + columns, mode="clip")
    return np.asarray((crossed <= 0).all(axis=1))


def seconds_to(
    frontiers: Floats, metres: Floats, pose: Pose, limits: Limits, taken: Sequence[Sequence[float]]
) -> NDArray[np.float64]:
    """The time to reach and face each, with a charge for being near one that is already taken."""
    bearings = np.arctan2(frontiers[:, 1] - pose.y, frontiers[:, 0] - pose.x) - pose.theta
    turning = abs((bearings + math.pi) % math.tau - math.pi) / limits.turn_rate
    apart = np.linalg.norm(frontiers[:, None] - np.reshape(taken, (-1, 2)), axis=2)
    crowding = TRESPASS * np.maximum(1.0 - apart / TERRITORY, 0.0).sum(axis=1)
    return np.asarray(metres / limits.speed + turning + crowding)
