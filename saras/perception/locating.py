"""Where a tagged body stands, from the corners of all its tags in one frame.

The chain of frames is robot <- camera <- tag <- body. Both robots stand on the floor, so the
unknowns are x, y and a heading. Floors are uneven and robots rock, so the body may also be lifted a
little, at a price.

Each corner must lie on the ray through its pixel. That gives two equations which are linear in
(x, y, lift, cos heading, sin heading, 1). Eliminating the position leaves the misfit as a function
of the heading alone, cheap enough to evaluate all the way round. So there is no first guess and no
wrong local minimum, and the same curve tells how sure the heading is and whether it has a rival.
"""

import math
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from saras.geometry import Floats, Mount, Pose, wrap
from saras.perception.camera import CameraModel, optical_frame
from saras.perception.observations import Sighting, View
from saras.perception.tag_body import TagBody

CORNER_ERROR = 0.2  # pixels, one sigma, unless the fit shows more
LIFT_ERROR, TILT_ERROR = 0.005, 0.02  # metres and radians, one sigma
MOUNT_ERROR = np.diag([0.001, 0.001, math.radians(0.3)]) ** 2  # no number of pixels removes it
WORST_FIT, WORST_FIT_SHARE = 1.0, 0.02  # pixels RMS, plus this share of a tag's size in pixels
RIVAL_ANGLE, RIVAL_MISFIT = math.radians(12), 6.0  # a rival is this far off, and this near in chi2

STEP = math.tau / 720
HEADINGS = np.arange(720) * STEP
CIRCLE = np.array([np.cos(HEADINGS), np.sin(HEADINGS), np.ones(720)])
UNLIKELY = 30.0  # headings whose chi2 is this much worse than the best count for nothing

_optical_frame = lru_cache(maxsize=16)(optical_frame)


class _Fit(NamedTuple):
    """The least-squares solution at every heading."""

    misfit: Floats  # chi2, at each of HEADINGS
    position: Floats  # takes (cos, sin, 1) to the best (x, y, lift)
    spread: Floats  # the covariance of that position, if the heading were known


def locate(view: View, camera: CameraModel, mount: Mount, body: TagBody) -> Sighting | None:
    """The body's pose in the frame of the robot whose camera sits at `mount`.

    None if no tag of the body is in view, or if the corners fit no pose on the floor. An id that
    shows twice is ignored, since one of the two is not on this body.
    """
    seen = [tag for tag in view.detections if tag.id in body.mounts]
    if len(seen) > 1:
        times = Counter(tag.id for tag in seen)
        seen = [tag for tag in seen if times[tag.id] == 1]
    if not seen:
        return None
    pixels = np.concatenate([tag.corners for tag in seen])
    extent = max(_longest_side(tag.corners.tolist()) for tag in seen)
    if not (extent > 1 and np.isfinite(pixels).all()):
        return None
    points = np.concatenate([body.corners[tag.id] for tag in seen])
    rays, eye = camera.undistort(pixels), _optical_frame(mount)

    pixel = body.size / extent  # in metres, at the body
    lift_error = LIFT_ERROR + TILT_ERROR * pixel * camera.focal_length
    fit = _fit(rays, points, eye, CORNER_ERROR * pixel, lift_error)
    heading = _lowest(fit.misfit)
    x, y, lift = (fit.position @ (math.cos(heading), math.sin(heading), 1.0)).tolist()
    pose = Pose(x, y, wrap(heading))

    error = camera.focal_length * _reprojection_error(rays, points, eye, pose, lift)
    if not (error < WORST_FIT + WORST_FIT_SHARE * extent and abs(lift) < 4 * lift_error):
        return None
    noisier = max(1.0, (error / CORNER_ERROR) ** 2 * len(rays) / (len(rays) - 2))
    covariance, ambiguous = _doubt(fit, pose, noisier)
    return Sighting(view.stamp, pose, covariance, ambiguous, tuple(tag.id for tag in seen))


def _longest_side(corners: list[list[float]]) -> float:
    """How large a tag would look if it faced the camera, in pixels."""
    return max(math.dist(corners[corner - 1], corners[corner]) for corner in range(4))


def _fit(rays: Floats, points: Floats, eye: Floats, error: float, lift_error: float) -> _Fit:
    """Minimise the corners' distances from their rays, each of which is `error` metres unsure."""
    planes = eye[:3, :2].T - rays[:, :, np.newaxis] * eye[:3, 2]  # two that cross in each ray
    terms = np.zeros((len(points), 3, 6))  # a corner's offset from the eye, term by term
    terms[:, :, :3] = np.eye(3)
    terms[:, :2, 3] = points[:, :2]
    terms[:, 0, 4], terms[:, 1, 4] = -points[:, 1], points[:, 0]
    terms[:, :, 5] = points * (0, 0, 1) - eye[:3, 3]
    rows = (planes @ terms).reshape(-1, 6) / error
    normal = rows.T @ rows
    normal[2, 2] += lift_error**-2
    spread = np.asarray(np.linalg.inv(normal[:3, :3]), dtype=np.float64)
    position = -spread @ normal[:3, 3:]
    reduced = normal[3:, 3:] + normal[3:, :3] @ position
    return _Fit((reduced @ CIRCLE * CIRCLE).sum(axis=0), position, spread)


def _lowest(misfit: Floats) -> float:
    """The heading at the foot of a parabola through the lowest sample and its neighbours."""
    at = int(misfit.argmin())
    before, after = misfit[at - 1] - misfit[at], misfit[(at + 1) % len(misfit)] - misfit[at]
    return float(STEP * (at + (before - after) / (2 * (before + after) + 1e-12)))


def _reprojection_error(
    rays: Floats, points: Floats, eye: Floats, pose: Pose, lift: float
) -> float:
    """RMS along each axis of the plane z = 1; infinite if a corner is behind the camera."""
    cos, sin = math.cos(pose.theta), math.sin(pose.theta)
    turned = points @ np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])
    seen = (turned + ((pose.x, pose.y, lift) - eye[:3, 3])) @ eye[:3, :3]
    if seen[:, 2].min() <= 0:
        return math.inf
    misses = (seen[:, :2] / seen[:, 2:] - rays).ravel()
    return math.sqrt(misses @ misses / len(misses))


def _doubt(fit: _Fit, best: Pose, noisier: float) -> tuple[Floats, bool]:
    """The scatter of all likely poses about the best, and whether any of them is a rival."""
    excess = (fit.misfit - fit.misfit.min()) / noisier
    likely = np.flatnonzero(excess < UNLIKELY)
    excess = excess[likely]
    offsets = fit.position @ CIRCLE[:, likely] - ((best.x,), (best.y,), (0.0,))
    offsets[2] = (HEADINGS[likely] + (math.pi - best.theta)) % math.tau - math.pi
    weights = np.exp(-excess / 2)
    covariance = offsets * (weights / weights.sum()) @ offsets.T + MOUNT_ERROR
    covariance[:2, :2] += fit.spread[:2, :2] * noisier
    return covariance, bool(np.abs(offsets[2, excess < RIVAL_MISFIT]).max() > RIVAL_ANGLE)
