"""Potential lost areas: free space that the camera has not seen since the Blind bot was lost.

The floor is cut into squares. The next to visit is the one with the least
`dist(PLA, Blind)^2 + dist(PLA, Seeker)`, Blind being its last known position.
"""

import numpy as np

from saras.geometry import Floats, Pose
from saras.navigation.grid import Mask
from saras.navigation.searching.coverage import Coverage
from saras.navigation.searching.lookouts import Lookout, Reach, view_of

SIDE = 0.25
LEAST_SHARE = 0.3  # of a square that must be unseen for it to count


def lost_area(coverage: Coverage) -> Mask:
    return coverage.localiser.grid.free & ~coverage.settled


def cost(areas: Floats, blind: Pose, seeker: Pose) -> Floats:
    return blind.distances_to(areas) ** 2 + seeker.distances_to(areas)


def next_area(blind: Pose, seeker: Pose, reach: Reach, coverage: Coverage) -> Lookout | None:
    """A lookout on the cheapest area that can be seen from somewhere within reach."""
    grid = reach.grid
    side = round(SIDE / grid.resolution)
    cells = np.argwhere(lost_area(coverage))
    points = grid.centres_of(cells)
    squares = (cells // side) @ (grid.log_odds.shape[1], 1)
    _, members, sizes = np.unique(squares, return_inverse=True, return_counts=True)
    middles = np.column_stack([np.bincount(members, axis) / sizes for axis in points.T])
    large = np.flatnonzero(sizes >= LEAST_SHARE * side**2)
    for area in large[np.argsort(cost(middles[large], blind, seeker), kind="stable")]:
        inside = points[members == area]
        # A wall may run through the square, so its middle need not be in the area.
        target = Pose(*inside[Pose(*middles[area]).distances_to(inside).argmin()].tolist())
        if pose := view_of(target, SIDE, 0.7 * coverage.eye.reach, reach, coverage):
            return _lookout(pose, target, inside, coverage)
    return None


def _lookout(pose: Pose, target: Pose, area: Floats, coverage: Coverage) -> Lookout:
    """It promises only the part of the area on the target's side of any wall."""
    grid = coverage.localiser.grid
    around = grid.centres_of(coverage.in_view(target, np.pi, SIDE))
    gaps = np.abs(around[:, None] - area).max(axis=2).min(axis=1)
    part = around[gaps < grid.resolution / 2]
    return Lookout.promising(
        pose, lambda: coverage.unsettled(coverage.localiser.grid.cells_of(part))
    )
