"""The full pose of one tag, wherever it hangs.

Frames here are those of the AprilTag library, so that figures can be compared: the camera's optical
frame, and a tag frame with x to the right, y down and z into the tag. A tag that faces the camera
squarely then has no rotation.

A small square looks almost the same tilted either way, so both poses are solved and compared.
"""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from saras.geometry import Floats
from saras.perception.camera import CameraModel
from saras.perception.observations import CORNER_ERROR, RIVAL_ANGLE, RIVAL_MISFIT, Detection

SQUARE = np.array([[-0.5, 0.5, 0], [0.5, 0.5, 0], [0.5, -0.5, 0], [-0.5, -0.5, 0]])
UNTIL_CONVERGED = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 50, 1e-12)


@dataclass(frozen=True)
class TagPose:
    """From the tag's frame to the camera's. `error` is the RMS misfit of the corners, in pixels."""

    rotation: Floats
    translation: Floats
    error: float
    ambiguous: bool = False

    @property
    def angles(self) -> tuple[float, float, float]:
        """Yaw about the camera's y axis, then pitch about the new x, then roll about the new z."""
        r = self.rotation
        pitch = math.atan2(-r[1, 2], math.hypot(r[0, 2], r[2, 2]))
        return math.atan2(r[0, 2], r[2, 2]), pitch, math.atan2(r[1, 0], r[1, 1])

    def place(self, points: Floats) -> Floats:
        """Carry (n, 3) points from the tag's frame to the camera's."""
        return points @ self.rotation.T + self.translation


def tag_pose(tag: Detection, camera: CameraModel, size: float) -> TagPose | None:
    """The better of the poses that fit, or None if the corners outline no square."""
    rays, square = camera.undistort(tag.corners), size * SQUARE
    poses = [
        _refined(square, rays, *guess, camera.focal_length) for guess in _guesses(square, rays)
    ]
    poses = [pose for pose in poses if math.isfinite(pose.error) and pose.translation[2] > 0]
    if not poses:
        return None
    best = min(poses, key=lambda pose: pose.error)
    margin = RIVAL_MISFIT * max(CORNER_ERROR, best.error) ** 2 / tag.corners.size
    ambiguous = any(
        pose.error**2 - best.error**2 < margin
        and pose.rotation[:, 2] @ best.rotation[:, 2] < math.cos(RIVAL_ANGLE)
        for pose in poses
    )
    return TagPose(best.rotation, best.translation, best.error, ambiguous)


def _guesses(square: Floats, rays: Floats) -> list[tuple[Floats, Floats]]:
    """IPPE gives both tilts, but breaks down on a perfectly square view, which SQPnP does not."""
    guesses: list[tuple[Floats, Floats]] = []
    for method in (cv2.SOLVEPNP_IPPE_SQUARE, cv2.SOLVEPNP_SQPNP):
        try:
            _, turns, shifts, _ = cv2.solvePnPGeneric(
                square, rays, np.eye(3), np.zeros(5), flags=method
            )
        except cv2.error:  # corners too close together for this method
            continue
        guesses += zip(np.array(turns, dtype=float), np.array(shifts, dtype=float), strict=True)
    return guesses


def _refined(square: Floats, rays: Floats, turn: Floats, shift: Floats, focal: float) -> TagPose:
    solved = cv2.solvePnPRefineLM(
        square, rays, np.eye(3), np.zeros(5), turn, shift, UNTIL_CONVERGED
    )
    rotation = np.asarray(cv2.Rodrigues(solved[0])[0], dtype=np.float64)
    translation = np.asarray(solved[1], dtype=np.float64).ravel()
    seen = square @ rotation.T + translation
    error = focal * math.sqrt(np.mean((seen[:, :2] / seen[:, 2:] - rays) ** 2))
    return TagPose(rotation, translation, error)
