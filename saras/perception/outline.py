"""A round robot's outline in a lidar scan. Points and poses are in the observer's frame."""

import math

import numpy as np

from saras.compiled import compiled
from saras.geometry import Floats, Pose

SEARCH = 0.05  # how far from where it is expected the outline may lie
ROUGHNESS = 0.02  # the largest root-mean-square misfit of a true outline
LEAST_RETURNS = 6
DAMPING = 0.3  # holds the centre still along a short arc, which barely constrains it


def find_outline(points: Floats, expected: Pose, radius: float) -> Pose | None:
    """The centre of a circle of this radius that fits the returns near the expected one."""
    near = points[expected.distances_to(points) < radius + SEARCH]
    if len(near) < LEAST_RETURNS:
        return None
    x, y, misfit = _fit_circle(near, float(expected.x), float(expected.y), radius)
    found = Pose(x, y)
    if misfit > ROUGHNESS or found.distance_to(expected) > SEARCH:
        return None
    return None if seen_through(points, found, radius) else found


def seen_through(points: Floats, centre: Pose, radius: float) -> bool:
    """Whether rays pass through the middle of the place, so that no robot stands there."""
    along, across = (points @ np.array([[centre.x, -centre.y], [centre.y, centre.x]])).T
    distance = math.hypot(centre.x, centre.y)
    aimed = along[abs(across) * distance < 0.6 * radius * along]
    beyond = np.count_nonzero(aimed > distance**2)
    return bool(beyond >= 3 and beyond > 0.5 * len(aimed))


@compiled
def _fit_circle(points: Floats, x: float, y: float, radius: float) -> tuple[float, float, float]:
    """Damped Gauss-Newton on the centre. Returns it, with the root-mean-square misfit."""
    for _ in range(3):
        lengths = np.hypot(points[:, 0] - x, points[:, 1] - y) + 1e-9
        cos, sin = (points[:, 0] - x) / lengths, (points[:, 1] - y) / lengths
        xx, xy, yy = (cos * cos).sum() + DAMPING, (cos * sin).sum(), (sin * sin).sum() + DAMPING
        pull_x, pull_y = ((lengths - radius) * cos).sum(), ((lengths - radius) * sin).sum()
        x += (yy * pull_x - xy * pull_y) / (xx * yy - xy * xy)
        y += (xx * pull_y - xy * pull_x) / (xx * yy - xy * xy)
    misfits = np.hypot(points[:, 0] - x, points[:, 1] - y) - radius
    return x, y, math.sqrt((misfits**2).mean())
