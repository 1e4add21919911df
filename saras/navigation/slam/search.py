"""Exhaustive search for a pose, to the nearest cell.

For each heading the points are turned once; every shift by whole cells then costs only additions
(Olson, "Real-time correlative scan matching", 2009).
"""

import math

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled
from saras.geometry import Floats, Pose, wrap
from saras.navigation.slam.patches import thinned
from saras.navigation.slam.surface_map import SurfaceMap

_POINTS = 120
_COARSEST_TURN = 0.03

Scores = NDArray[np.float32]


def search_near(
    surfaces: SurfaceMap, patches: Floats, centre: Pose, distance: float, angle: float
) -> Pose:
    """The best pose within a distance and an angle of the centre. Ties go to the nearest."""
    points, resolution = thinned(patches, _POINTS)[:, :2], surfaces.resolution
    turn = min(resolution / float(np.hypot(*points.T).mean()) / 2, _COARSEST_TURN)
    reach, turns = math.ceil(distance / resolution), math.ceil(angle / turn)
    shifts, headings = np.arange(-reach, reach + 1), np.arange(-turns, turns + 1) * turn
    x, y, _ = surfaces.local(centre)
    scores = correlate(
        surfaces.cells.nearness,
        points / resolution,
        centre.theta + headings,
        (x / resolution - reach, y / resolution - reach),
        (len(shifts), len(shifts)),
    )
    remoteness = (shifts**2 + shifts[:, None] ** 2) / reach**2
    remoteness = remoteness + (headings[:, None, None] / angle) ** 2
    best = np.argmax(scores - 0.02 * len(points) * remoteness)
    heading, row, column = np.unravel_index(best, scores.shape)
    return Pose(
        centre.x + float(shifts[column]) * resolution,
        centre.y + float(shifts[row]) * resolution,
        wrap(centre.theta + float(headings[heading])),
    )


@compiled
def correlate(
    field: Scores,
    points: Floats,
    headings: Floats,
    first: tuple[float, float],
    shape: tuple[int, int],
) -> Scores:
    """The sum of the field under the points, by [heading, row, column]. All lengths are in cells.

    Row 0 and column 0 put the points' origin at the (x, y) of `first`.
    """
    scores = np.zeros((len(headings), shape[0], shape[1]), np.float32)
    for turn in range(len(headings)):
        cos, sin = math.cos(headings[turn]), math.sin(headings[turn])
        for index in range(len(points)):
            left = math.floor(first[0] + cos * points[index, 0] - sin * points[index, 1])
            top = math.floor(first[1] + sin * points[index, 0] + cos * points[index, 1])
            start, stop = max(-left, 0), min(field.shape[1] - left, shape[1])
            for row in range(max(-top, 0), min(field.shape[0] - top, shape[0])):
                for count in range(stop - start):
                    # Unsigned indices cannot wrap round, which lets the loop be vectorised.
                    column, source = np.uint64(start + count), np.uint64(left + start + count)
                    scores[turn, row, column] += field[top + row, source]
    return scores
