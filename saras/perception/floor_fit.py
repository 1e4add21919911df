"""The least-squares pose on the floor of points that were seen along known rays.

Each point must lie on its ray. That gives two equations which are linear in the six terms
(x, y, lift, cos heading, sin heading, 1). Eliminating the position leaves the misfit as a function
of the heading alone, cheap enough to evaluate all the way round. So there is no first guess and no
wrong local minimum, and the same curve tells how sure the heading is and whether it has a rival.
"""

import math

import numpy as np

from saras.compiled import compiled
from saras.geometry import Floats

HEADINGS = 720
STEP = math.tau / HEADINGS
COS, SIN = np.cos(np.arange(HEADINGS) * STEP), np.sin(np.arange(HEADINGS) * STEP)
UNLIKELY = 30.0  # headings whose chi2 is this much worse than the best count for nothing


def prepare() -> None:
    """Compile now, so that the first sighting takes no longer than the rest."""
    rays, points, eye = np.zeros((4, 2)), np.zeros((4, 3)), np.eye(4)
    system = solve(rays, points, eye, 1.0, 1.0)
    reprojection_error(rays, points, eye, *best(system))
    scatter(system, 0.0, 1.0, 1.0)


@compiled
def solve(rays: Floats, points: Floats, eye: Floats, error: float, lift_error: float) -> Floats:
    """The 6x6 normal equations, with (x, y, lift) eliminated. Each point is `error` metres unsure.

    At the top left is the covariance of that position if the heading were known. The top right
    takes (cos, sin, 1) to the best position, and the bottom right is chi2 as a quadratic in them.
    """
    system = np.zeros((6, 6))
    system[2, 2] = lift_error**-2
    for point in range(len(points)):
        x, y, z = points[point, 0], points[point, 1], points[point, 2]
        for axis in range(2):  # the normals of two planes that cross in the ray
            a = eye[0, axis] - rays[point, axis] * eye[0, 2]
            b = eye[1, axis] - rays[point, axis] * eye[1, 2]
            c = eye[2, axis] - rays[point, axis] * eye[2, 2]
            constant = c * (z - eye[2, 3]) - a * eye[0, 3] - b * eye[1, 3]
            terms = (a, b, c, a * x + b * y, b * x - a * y, constant)
            for row, column in np.ndindex(6, 6):
                system[row, column] += terms[row] * terms[column] / error**2
    for pivot in range(3):  # Jordan's exchange step
        scale = 1 / system[pivot, pivot]
        for row, column in np.ndindex(6, 6):
            if pivot not in (row, column):
                system[row, column] -= system[row, pivot] * system[pivot, column] * scale
        for other in range(6):
            system[pivot, other] *= -scale
            system[other, pivot] *= scale
        system[pivot, pivot] = scale
    return system


@compiled
def best(system: Floats) -> tuple[float, float, float, float]:
    """(x, y, lift, heading), at the foot of a parabola through the lowest sample of chi2."""
    at, least = 0, math.inf
    for sample in range(HEADINGS):
        misfit = _misfit(system, COS[sample], SIN[sample])
        if misfit < least:
            at, least = sample, misfit
    before = _misfit(system, COS[at - 1], SIN[at - 1]) - least
    after = _misfit(system, COS[at + 1 - HEADINGS], SIN[at + 1 - HEADINGS]) - least
    heading = STEP * (at + (before - after) / (2 * (before + after) + 1e-12))
    x, y, lift = _times(system, 0, math.cos(heading), math.sin(heading))
    return x, y, lift, heading


@compiled
def reprojection_error(
    rays: Floats, points: Floats, eye: Floats, x: float, y: float, lift: float, heading: float
) -> float:
    """RMS along each axis of the plane z = 1; infinite if a point is behind the camera."""
    cos, sin, total = math.cos(heading), math.sin(heading), 0.0
    for point in range(len(points)):
        dx = x + cos * points[point, 0] - sin * points[point, 1] - eye[0, 3]
        dy = y + sin * points[point, 0] + cos * points[point, 1] - eye[1, 3]
        dz = lift + points[point, 2] - eye[2, 3]
        depth = dx * eye[0, 2] + dy * eye[1, 2] + dz * eye[2, 2]
        if depth <= 0:
            return math.inf
        for axis in range(2):
            across = dx * eye[0, axis] + dy * eye[1, axis] + dz * eye[2, axis]
            total += (across / depth - rays[point, axis]) ** 2
    return math.sqrt(total / rays.size)


@compiled
def scatter(system: Floats, heading: float, noisier: float, near: float) -> tuple[Floats, float]:
    """How all likely poses scatter about the best, if the points' variance is `noisier` than said.

    Gives their covariance, and the widest turn from `heading` that is within `near` of it in chi2.
    """
    nearest = round(heading / STEP) % HEADINGS
    least = _misfit(system, COS[nearest], SIN[nearest])
    best_x, best_y, _ = _times(system, 0, math.cos(heading), math.sin(heading))
    covariance, total, widest = np.zeros((3, 3)), 0.0, 0.0
    for sample in range(HEADINGS):
        excess = (_misfit(system, COS[sample], SIN[sample]) - least) / noisier
        if excess < UNLIKELY:
            turn = (sample * STEP - heading + math.pi) % math.tau - math.pi
            x, y, _ = _times(system, 0, COS[sample], SIN[sample])
            offset, weight = (x - best_x, y - best_y, turn), math.exp(-excess / 2)
            for row, column in np.ndindex(3, 3):
                covariance[row, column] += weight * offset[row] * offset[column]
            total += weight
            if excess < near:
                widest = max(widest, abs(turn))
    for row, column in np.ndindex(3, 3):
        covariance[row, column] /= total
        if row < 2 and column < 2:
            covariance[row, column] += system[row, column] * noisier
    return covariance, widest


@compiled
def _times(system: Floats, top: int, cos: float, sin: float) -> tuple[float, float, float]:
    """Three rows of the right half, times (cos, sin, 1)."""
    return (
        system[top, 3] * cos + system[top, 4] * sin + system[top, 5],
        system[top + 1, 3] * cos + system[top + 1, 4] * sin + system[top + 1, 5],
        system[top + 2, 3] * cos + system[top + 2, 4] * sin + system[top + 2, 5],
    )


@compiled
def _misfit(system: Floats, cos: float, sin: float) -> float:
    a, b, c = _times(system, 3, cos, sin)
    return a * cos + b * sin + c
