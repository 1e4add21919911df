"""From pixels to the ground: where the ray through each meets the plane that the robot is on."""

from collections.abc import Sequence

import numpy as np

from saras.geometry import Floats, Mount, Pose
from saras.perception.camera import CameraModel, optical_frame
from saras.perception.observations import Detection


class GroundProjection:
    """For one camera on its mount. Places are in the robot's frame."""

    def __init__(self, model: CameraModel, mount: Mount) -> None:
        self.model = model
        frame = optical_frame(mount)
        self._across, self._forward, self._eye = frame[:3, :2].T, frame[:3, 2], frame[:3, 3]

    def points(self, pixels: Floats) -> Floats:
        """Of (n, 2) pixels. One at or above the horizon gives NaN."""
        rays = self.model.undistort(pixels) @ self._across + self._forward
        falls = np.where(rays[:, 2:] < 0, -rays[:, 2:], np.nan)
        points: Floats = self._eye[:2] + rays[:, :2] * self._eye[2] / falls
        return points

    def tags(self, detections: Sequence[Detection]) -> dict[int, Pose]:
        """The centres of tags that lie flat, by id. Any that reach the horizon are left out."""
        if not detections:
            return {}
        corners = self.points(np.concatenate([tag.corners for tag in detections]))
        centres = corners.reshape(-1, 4, 2).sum(axis=1) / 4
        return {
            tag.id: Pose(x, y)
            for tag, (x, y) in zip(detections, centres.tolist(), strict=True)
            if np.isfinite(x)
        }
