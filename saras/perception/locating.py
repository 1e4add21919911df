"""Where a tagged body stands, from the corners of all its tags in one frame.

The chain of frames is robot <- camera <- tag <- body. Both robots stand on the floor, so the
unknowns are x, y and a heading. Floors are uneven and robots rock, so the body may also be lifted a
little, at a price.
"""

import math
from functools import lru_cache

import numpy as np

from saras.geometry import Mount, Pose, wrap
from saras.perception import floor_fit
from saras.perception.camera import CameraModel, optical_frame
from saras.perception.observations import (
    CORNER_ERROR,
    RIVAL_ANGLE,
    RIVAL_MISFIT,
    Detection,
    Sighting,
    View,
)
from saras.perception.tag_body import TagBody

LIFT_ERROR, TILT_ERROR = 0.005, 0.02  # metres and radians, one sigma
MOUNT_ERROR = np.diag([0.001, 0.001, math.radians(0.3)]) ** 2  # no number of pixels removes it
WORST_FIT, WORST_FIT_SHARE = 1.0, 0.02  # pixels RMS, plus this share of a tag's size in pixels
RIM = 8  # pixels; a tag that the picture's edge cuts can still be read, with a false side this near

_optical_frame = lru_cache(maxsize=16)(optical_frame)


def locate(view: View, camera: CameraModel, mount: Mount, body: TagBody) -> Sighting | None:
    """The body's pose in the frame of the robot whose camera sits at `mount`.

    None if no tag of the body is wholly in view, or if the corners fit no pose on the floor. An id
    that shows twice is ignored, since one of the two is not on this body.
    """
    ids = [tag.id for tag in view.detections]
    seen = [
        tag
        for tag in view.detections
        if tag.id in body.mounts and ids.count(tag.id) == 1 and _is_whole(tag, camera)
    ]
    extent = max(map(_longest_side, seen), default=0.0)
    if extent <= 1:
        return None
    points = np.concatenate([body.corners[tag.id] for tag in seen])
    rays = camera.undistort(np.concatenate([tag.corners for tag in seen]))
    eye, focal_length = _optical_frame(mount), camera.focal_length

    pixel = body.size / extent  # in metres, at the body
    lift_error = LIFT_ERROR + TILT_ERROR * pixel * focal_length
    system = floor_fit.solve(rays, points, eye, CORNER_ERROR * pixel, lift_error)
    x, y, lift, heading = floor_fit.best(system)
    error = focal_length * floor_fit.reprojection_error(rays, points, eye, x, y, lift, heading)
    if not (error < WORST_FIT + WORST_FIT_SHARE * extent and abs(lift) < 4 * lift_error):
        return None

    noisier = max(1.0, (error / CORNER_ERROR) ** 2 * len(rays) / (len(rays) - 2))
    covariance, rival = floor_fit.scatter(system, heading, noisier, RIVAL_MISFIT)
    pose, tags = Pose(x, y, wrap(heading)), tuple(tag.id for tag in seen)
    return Sighting(view.stamp, pose, covariance + MOUNT_ERROR, rival > RIVAL_ANGLE, tags)


def _is_whole(tag: Detection, camera: CameraModel) -> bool:
    right, bottom = camera.width - RIM, camera.height - RIM
    return all(RIM <= x < right and RIM <= y < bottom for x, y in tag.corners.tolist())


def _longest_side(tag: Detection) -> float:
    """How large a tag would look if it faced the camera, in pixels."""
    corners = tag.corners.tolist()
    return max(math.dist(corners[corner - 1], corners[corner]) for corner in range(4))
