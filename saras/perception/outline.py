"""A round robot's outline in a lidar scan. Points and poses are in the observer's frame."""

import math

import numpy as np

from saras.geometry import ORIGIN, Floats, Pose

SEARCH = 0.05  # how far from where it is expected the outline may lie
ROUGHNESS = 0.02  # the largest root-mean-square misfit of a true outline
LEAST_RETURNS = 6


def find_outline(points: Floats, expected: Pose, radius: float) -> Pose | None:
    """The centre of a circle of this radius that fits the returns near the expected one."""
    near = points[expected.distances_to(points) < radius + SEARCH]
    if len(near) < LEAST_RETURNS:
        return None
    returns, centre = near[:, 0] + 1j * near[:, 1], complex(expected.x, expected.y)
    for _ in range(3):
        spokes = returns - centre
        misfit = abs(spokes) - radius
        normals = (spokes / np.maximum(abs(spokes), 1e-9)).view(np.float64).reshape(-1, 2)
        # The damping holds the centre still along a short arc, which barely constrains it.
        centre += complex(*np.linalg.solve(normals.T @ normals + 0.3 * np.eye(2), misfit @ normals))
    found = Pose(centre.real, centre.imag)
    rough = math.sqrt(np.mean((abs(returns - centre) - radius) ** 2)) > ROUGHNESS
    if rough or found.distance_to(expected) > SEARCH or seen_through(points, found, radius):
        return None
    return found


def seen_through(points: Floats, centre: Pose, radius: float) -> bool:
    """Whether rays pass through the middle of the place, so that no robot stands there."""
    local = ORIGIN.facing(centre).inverse().place(points)
    distance = ORIGIN.distance_to(centre)
    aimed = abs(local[:, 1]) * distance < 0.6 * radius * local[:, 0]
    beyond = int((local[aimed, 0] > distance).sum())
    return beyond >= 3 and beyond > 0.5 * aimed.sum()
