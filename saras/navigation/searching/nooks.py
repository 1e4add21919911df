"""Nooks: places with walls on three sides, where things get left."""

import math

import numpy as np
from scipy import ndimage

from saras.geometry import Floats, Pose
from saras.navigation.grid import Grid
from saras.navigation.searching.coverage import Coverage
from saras.navigation.searching.lookouts import Lookout, Reach, view_of

NARROWEST, WIDEST = 0.2, 0.6  # metres from a nook's middle to its walls
# Within DEPTH times the distance to the nearest wall, a corner or a corridor closes at most 60 %
# of the directions, and a dead end 79 %.
DEPTH, ENCLOSED = 1.65, 0.72
FLOOR = 0.2  # metres round its middle that must be seen
LEAST_UNSEEN = 0.2  # the share of that floor which is worth a visit
NEAR, FAR = 0.35, 0.55  # metres from its middle at which to stand

_FAN = np.array([(math.sin(a), math.cos(a)) for a in np.arange(32) * math.tau / 32])


def find_nooks(grid: Grid, clearance: Floats) -> Floats:
    """The (x, y) of the middle of each nook."""
    cells = np.argwhere(grid.free & (clearance >= NARROWEST) & (clearance <= WIDEST))
    depths = DEPTH * clearance[tuple(cells.T)] / grid.resolution
    # Thickened, so that no ray steps over a wall that runs on the slant.
    walls = ndimage.binary_dilation(grid.occupied)
    closed = np.zeros((len(cells), len(_FAN)), np.bool_)
    for share in np.linspace(1 / DEPTH, 1, math.ceil(depths.max(initial=1))):
        ends = cells[:, None] + 0.5 + (share * depths - 1)[:, None, None] * _FAN
        rows, columns = ends.astype(np.int64).clip(0, np.array(walls.shape) - 1).transpose(2, 0, 1)
        closed |= walls[rows, columns]
    enclosed = np.zeros(walls.shape, np.bool_)
    enclosed[tuple(cells[closed.mean(axis=1) >= ENCLOSED].T)] = True
    labels, count = ndimage.label(enclosed, np.ones((3, 3)))
    middles = ndimage.center_of_mass(enclosed, labels, range(1, count + 1))
    return grid.centres_of(np.reshape(middles, (-1, 2)))


def nearest_nook(reach: Reach, coverage: Coverage) -> Lookout | None:
    """A lookout just short of the nearest nook that the camera has not looked into."""
    grid = reach.grid
    nooks = find_nooks(grid, reach.clearance)
    travel = reach.travel[tuple(grid.cells_of(nooks).T)]
    for point in nooks[np.argsort(travel, kind="stable")[: np.isfinite(travel).sum()]]:
        nook = Pose(*point.tolist())
        floor = coverage.in_view(nook, math.pi, FLOOR)
        unseen = len(coverage.unsettled(floor)) >= LEAST_UNSEEN * len(floor)
        if unseen and (pose := view_of(nook, NEAR, FAR, reach, coverage)):
            return _lookout(pose, nook, coverage)
    return None


def _lookout(pose: Pose, nook: Pose, coverage: Coverage) -> Lookout:
    return Lookout.promising(
        pose, lambda: coverage.unsettled(coverage.in_view(nook, math.pi, FLOOR))
    )
