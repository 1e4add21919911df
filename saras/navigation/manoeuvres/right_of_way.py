"""The geometry of giving way: the stretch that a robot will drive next, and places clear of it."""

from collections.abc import Sequence

import numpy as np

from saras.geometry import Floats, Pose
from saras.navigation.following import Path
from saras.navigation.searching.lookouts import Reach

SPACING = 0.15  # between the points of a stretch
CROWDING = 40.0  # metres of travel that a refuge is worth for each metre farther from the stretch
TRAIL = 0.7  # metres by which a robot in tow may lag
SNUG = 0.045  # the least gap between a refuge and a wall


def stretch_ahead(paths: Sequence[Path], pose: Pose, length: float) -> Floats:
    """(n, 2) points on each path, from just past the robot to that far on.

    The first path is the robot's own. Any other is that of a robot in tow, which may be behind.
    """
    points = []
    for index, path in enumerate(paths):
        gaps = pose.distances_to(path.points)
        start = path.along[(gaps <= gaps.min() + 0.02).argmax()]  # a path may double back
        end = min(start + length, path.length)
        start = max(start - TRAIL, 0.0) - SPACING if index else start
        points += [path.at(along)[:2] for along in np.arange(end, start + SPACING / 2, -SPACING)]
    return np.array(points).reshape(-1, 2)


def gap_to(stretch: Floats, pose: Pose) -> float:
    return float(pose.distances_to(stretch).min(initial=np.inf))


def refuge(reach: Reach, stretch: Floats, berth: float, radius: float) -> Pose | None:
    """The nearest place that gives the stretch a wide berth, or else the farthest from it."""
    cells = np.argwhere(np.isfinite(reach.travel) & (reach.clearance >= radius + SNUG))
    if not len(cells):
        return None
    offsets = reach.grid.centres_of(cells)[:, None] - stretch
    gaps = np.linalg.norm(offsets, axis=2).min(axis=1, initial=berth)
    return reach.pose_of(cells[(reach.travel[tuple(cells.T)] - CROWDING * gaps).argmin()])
