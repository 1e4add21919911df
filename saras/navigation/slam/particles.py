"""The particle filter (Thrun, Burgard and Fox, "Probabilistic Robotics", chapters 4 to 6).

Odometry moves the particles by a noisy rotation, translation and rotation. The nearness of the
scan's end points to obstacles weighs them, and low-variance resampling keeps the likely ones.
"""

import math

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled
from saras.geometry import Floats, Pose, wrap
from saras.navigation.slam.surface_map import SurfaceMap

# Standard deviations: rad/rad, rad/m, m/m and m/rad.
TURN_PER_TURN, TURN_PER_METRE, RUN_PER_METRE, RUN_PER_TURN = 0.3, 0.3, 0.2, 0.05
BEST_SHARE = 0.02
SHARPNESS = 20.0  # the log-likelihood of a perfect scan: its rays are far from independent
_LEAST_RUN = 0.005  # the direction of a shorter move is noise


class ParticleFilter:
    """`poses` holds a row of (x, y, theta) for each particle."""

    def __init__(self, start: Pose, count: int, random: np.random.Generator) -> None:
        self.poses: Floats = np.tile(np.array(start, float), (count, 1))
        self._random = random

    def move(self, step: Pose) -> None:
        """Apply a step of odometry, given in the robot's frame."""
        run, first = math.hypot(step.x, step.y), math.atan2(step.y, step.x)
        if abs(first) > math.pi / 2:  # reversing is not two half turns
            run, first = -run, wrap(first + math.pi)
        second = wrap(step.theta - first)
        turns = (abs(first), abs(second)) if abs(run) > _LEAST_RUN else (0.0, abs(step.theta))
        deviations = (
            TURN_PER_TURN * turns[0] + TURN_PER_METRE * abs(run),
            RUN_PER_METRE * abs(run) + RUN_PER_TURN * sum(turns),
            TURN_PER_TURN * turns[1] + TURN_PER_METRE * abs(run),
        )
        noise = self._random.standard_normal(self.poses.shape)
        _advance(self.poses, (first, run, second), deviations, noise)

    def correct(self, surfaces: SurfaceMap, points: Floats) -> Pose:
        """Weigh by points in the robot's frame, and resample. Returns the mean of the best few."""
        corner, resolution = surfaces.grid.origin, surfaces.resolution
        field = surfaces.cells.nearness
        scores = _score(self.poses, field, corner.x, corner.y, resolution, points)
        x, y, theta = _mean_of_best(self.poses, scores)
        self.poses = _resample(self.poses, scores, self._random.random())
        return Pose(x, y, wrap(theta))

    def centre_on(self, pose: Pose) -> None:
        """Shift the cloud, keeping its shape, to a better estimate than its own."""
        _centre(self.poses, np.array(pose, float))


@compiled
def _advance(
    poses: Floats,
    move: tuple[float, float, float],
    deviations: tuple[float, float, float],
    noise: Floats,
) -> None:
    for index in range(len(poses)):
        heading = poses[index, 2] + move[0] + deviations[0] * noise[index, 0]
        run = move[1] + deviations[1] * noise[index, 1]
        poses[index, 0] += run * math.cos(heading)
        poses[index, 1] += run * math.sin(heading)
        poses[index, 2] = heading + move[2] + deviations[2] * noise[index, 2]


@compiled
def _score(
    poses: Floats,
    nearness: NDArray[np.float32],
    corner_x: float,
    corner_y: float,
    resolution: float,
    points: Floats,
) -> Floats:
    """The mean nearness under the points, for each pose. Off the map, the edge stands in."""
    xs, ys = np.empty(len(points), np.float32), np.empty(len(points), np.float32)
    for ray in range(len(points)):
        xs[ray], ys[ray] = points[ray, 0] / resolution, points[ray, 1] / resolution
    field, columns = nearness.ravel(), np.int32(nearness.shape[1])
    last_row, last_column = np.float32(nearness.shape[0] - 1), np.float32(nearness.shape[1] - 1)
    scores, under, zero = np.empty(len(poses)), np.empty(len(xs), np.uint32), np.float32(0)
    for index in range(len(poses)):
        cos, sin = np.float32(math.cos(poses[index, 2])), np.float32(math.sin(poses[index, 2]))
        x = np.float32((poses[index, 0] - corner_x) / resolution)
        y = np.float32((poses[index, 1] - corner_y) / resolution)
        for ray in range(len(xs)):  # apart from the look-ups, so that it is vectorised
            column = min(max(x + cos * xs[ray] - sin * ys[ray], zero), last_column)
            row = min(max(y + sin * xs[ray] + cos * ys[ray], zero), last_row)
            under[ray] = np.int32(row) * columns + np.int32(column)
        total = zero
        for ray in range(len(xs)):
            total += field[under[ray]]
        scores[index] = total / len(xs)
    return scores


@compiled
def _mean_of_best(poses: Floats, scores: Floats) -> tuple[float, float, float]:
    """Headings can be averaged, since those of the particles are never wrapped apart."""
    few, left = math.ceil(BEST_SHARE * len(scores)), scores.copy()
    x = y = theta = 0.0
    for _ in range(few):
        best = left.argmax()
        left[best] = -np.inf
        x, y, theta = x + poses[best, 0], y + poses[best, 1], theta + poses[best, 2]
    return x / few, y / few, theta / few


@compiled
def _centre(poses: Floats, middle: Floats) -> None:
    for axis in range(3):
        shift = middle[axis] - poses[:, axis].mean()
        for index in range(len(poses)):
            poses[index, axis] += shift


@compiled
def _resample(poses: Floats, scores: Floats, offset: float) -> Floats:
    ladder, total = np.empty(len(poses)), 0.0
    for index in range(len(poses)):
        total += math.exp(SHARPNESS * scores[index])
        ladder[index] = total
    chosen, source = np.empty_like(poses), 0
    for index in range(len(poses)):
        while source < len(poses) - 1 and ladder[source] < (index + offset) * total / len(poses):
            source += 1
        for axis in range(3):
            chosen[index, axis] = poses[source, axis]
    return chosen
