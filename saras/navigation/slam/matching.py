"""Scan matching: the pose that lays a set of patches best on the map.

Each patch is paired with a blend of the nearby facets that face its way, so the far side of a thin
wall never attracts it. Gauss-Newton then minimises the distances along the normals, with Cauchy
weights against outliers and a prior that holds the pose wherever the walls leave it free.
"""

import math
from typing import NamedTuple

import numpy as np

from saras.compiled import compiled
from saras.geometry import Floats, Pose, wrap
from saras.navigation.slam.cells import Cells
from saras.navigation.slam.surface_map import SurfaceMap

_NOISE = 0.01  # metres
_BLEND = 0.03  # metres over which neighbouring facets are blended
_FIT = 0.025  # a patch this far from its surface counts as half fitted
_MOST_ROUNDS = 12
_SETTLED = 5e-4


class Prior(NamedTuple):
    """Where the robot is expected, give or take so many metres and radians."""

    pose: Pose
    distance: float
    angle: float

    def surprise(self, pose: Pose) -> float:
        """The squared error of a pose, in standard deviations."""
        turn = wrap(pose.theta - self.pose.theta)
        return (self.pose.distance_to(pose) / self.distance) ** 2 + (turn / self.angle) ** 2


class Match(NamedTuple):
    """`fitted` counts the patches on a surface. `information` is on (x, y, theta), prior apart."""

    pose: Pose
    fitted: float
    information: Floats


def align(surfaces: SurfaceMap, patches: Floats, guess: Pose, prior: Prior) -> Match:
    """Refine a guess that is within about a cell of the truth."""
    pose, expected = np.array(surfaces.local(guess)), np.array(surfaces.local(prior.pose))
    expected[2] = guess.theta + wrap(prior.pose.theta - guess.theta)
    stiffness = np.array([prior.distance**-2, prior.distance**-2, prior.angle**-2])
    fitted, information = _align(
        surfaces.cells, surfaces.resolution, patches, pose, expected, stiffness
    )
    (x, y, theta), corner = pose.tolist(), surfaces.grid.origin
    return Match(Pose(x + corner.x, y + corner.y, wrap(theta)), fitted, information)


@compiled
def _pair(cells: Cells, resolution: float, patches: Floats, pose: Floats, pairs: Floats) -> int:
    """Fill rows of (x, y, normal x, normal y, error, weight), with x and y from the robot."""
    trust, facets = cells.trust, cells.facets
    rows, columns, slots = facets.shape
    cos, sin = math.cos(pose[2]), math.sin(pose[2])
    count = 0
    for index in range(len(patches)):
        arm_x = cos * patches[index, 0] - sin * patches[index, 1]
        arm_y = sin * patches[index, 0] + cos * patches[index, 1]
        own_x = cos * patches[index, 2] - sin * patches[index, 3]
        own_y = sin * patches[index, 2] + cos * patches[index, 3]
        own = math.sqrt(own_x**2 + own_y**2)
        x, y = pose[0] + arm_x, pose[1] + arm_y
        middle_row, middle_column = math.floor(y / resolution), math.floor(x / resolution)
        total = normal_x = normal_y = error = 0.0
        for row in range(max(middle_row - 1, 0), min(middle_row + 2, rows)):
            for column in range(max(middle_column - 1, 0), min(middle_column + 2, columns)):
                for slot in range(slots if trust[row, column] > 0 else 0):
                    facet = facets[row, column, slot]
                    if facet["weight"] == 0:
                        break
                    # The surer both normals are, the more nearly they must agree.
                    facing = own_x * facet["nx"] + own_y * facet["ny"]
                    if facing <= 0.6 * own**2 * (facet["nx"] ** 2 + facet["ny"] ** 2):
                        continue
                    dx = x - (column + 0.5) * resolution - facet["x"]
                    dy = y - (row + 0.5) * resolution - facet["y"]
                    weight = facet["weight"] / (1 + (dx * dx + dy * dy) / _BLEND**2) ** 3
                    total += weight
                    normal_x += weight * facet["nx"]
                    normal_y += weight * facet["ny"]
                    error += weight * (dx * facet["nx"] + dy * facet["ny"])
        length = math.sqrt(normal_x**2 + normal_y**2)
        if length > 0:
            pairs[count, 0], pairs[count, 1] = arm_x, arm_y
            pairs[count, 2], pairs[count, 3] = normal_x / length, normal_y / length
            pairs[count, 4], pairs[count, 5] = error / length, own * (length / total) ** 2
            count += 1
    return count


@compiled
def _descend(information: Floats, stiffness: Floats, slope: Floats) -> tuple[float, float, float]:
    """The Gauss-Newton step, by Cramer's rule: LAPACK costs more to load than it could save."""
    a, d = information[0, 0] + stiffness[0], information[1, 1] + stiffness[1]
    b, c, e = information[0, 1], information[0, 2], information[1, 2]
    f = information[2, 2] + stiffness[2]
    xx, xy, xt = d * f - e * e, c * e - b * f, b * e - c * d
    yy, yt, tt = a * f - c * c, b * c - a * e, a * d - b * b
    scale = -1 / (a * xx + b * xy + c * xt)
    return (
        scale * (xx * slope[0] + xy * slope[1] + xt * slope[2]),
        scale * (xy * slope[0] + yy * slope[1] + yt * slope[2]),
        scale * (xt * slope[0] + yt * slope[1] + tt * slope[2]),
    )


@compiled
def _align(
    cells: Cells,
    resolution: float,
    patches: Floats,
    pose: Floats,
    expected: Floats,
    stiffness: Floats,
) -> tuple[float, Floats]:
    """Move `pose` to the best fit."""
    pairs, information, slope = np.empty((len(patches), 6)), np.zeros((3, 3)), np.zeros(3)
    fitted = 0.0
    for _ in range(_MOST_ROUNDS):
        count = _pair(cells, resolution, patches, pose, pairs)
        typical = fitted = 0.0
        for index in range(count):
            typical += abs(pairs[index, 4]) / count
            fitted += 1 / (1 + (pairs[index, 4] / _FIT) ** 2)
        outlying = max(_NOISE, 2 * typical)
        for axis in range(3):
            slope[axis] = stiffness[axis] * (pose[axis] - expected[axis])
            information[axis, 0] = information[axis, 1] = information[axis, 2] = 0.0
        for index in range(count):
            normal_x, normal_y, error = pairs[index, 2], pairs[index, 3], pairs[index, 4]
            jacobian = (normal_x, normal_y, pairs[index, 0] * normal_y - pairs[index, 1] * normal_x)
            weight = pairs[index, 5] / (_NOISE**2 * (1 + (error / outlying) ** 2))
            for axis in range(3):
                slope[axis] += weight * jacobian[axis] * error
                for other in range(3):
                    information[axis, other] += weight * jacobian[axis] * jacobian[other]
        dx, dy, turn = _descend(information, stiffness, slope)
        pose[0], pose[1], pose[2] = pose[0] + dx, pose[1] + dy, pose[2] + turn
        if max(abs(dx), abs(dy), abs(turn)) < _SETTLED:
            break
    return fitted, information
