"""Floor that the robot is about to drive over, and that its camera has not seen.

A lidar passes over anything low, so where such things lie about, a robot looks before it treads.
"""

import math

import numpy as np

from saras.geometry import Pose
from saras.navigation.navigator import Navigator
from saras.navigation.searching.coverage import Coverage

AHEAD = 0.15  # metres of the path that must be known: more than the robot needs to stop
BERTH = 0.05  # metres beside the robot within which the middle of a low thing is a danger
_LONGEST_PROGRESS = 1.0  # metres along a path before it is replanned


def blind_spot(navigator: Navigator, coverage: Coverage) -> Pose | None:
    """Such a place, if there is one. Naming it counts as an attempt, so none is named for ever."""
    if not navigator.paths:
        return None
    here, path, grid = navigator.pose, navigator.paths[0], navigator.localiser.grid
    width = navigator.limits.radius + BERTH
    cells = coverage.unsettled(coverage.in_view(here, math.pi, AHEAD + width))
    if not len(cells):
        return None
    start = path.progress(here, 0.0, _LONGEST_PROGRESS)
    points, way = grid.centres_of(cells), path.between(start, start + AHEAD)
    in_the_way = (np.linalg.norm(points[:, None] - way, axis=2) < width).any(axis=1)
    if not in_the_way.any():
        return None
    middle = Pose(*points[in_the_way].mean(axis=0).tolist())
    spot = Pose(*points[in_the_way][middle.distances_to(points[in_the_way]).argmin()].tolist())
    coverage.note_failed_attempt(cells[spot.distances_to(points) < 1.5 * grid.resolution])
    return spot
