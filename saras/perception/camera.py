"""The camera as a map between pixels and directions.

Pixels follow OpenCV and ROS: (0, 0) is the centre of the top-left pixel. The optical frame has x to
the right, y down and z forward, whereas a camera's `Mount` looks along its x axis.
"""

import math
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from saras.geometry import Floats, Mount
from saras.perception.observations import Image

MOUNT_FROM_OPTICAL = np.array([[0.0, 0, 1, 0], [-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, 0, 1]])
OFF_CENTRE = 0.10  # of the picture's size; real lenses are centred to a few per cent


class CalibrationWarning(UserWarning):
    """A calibration can be used, but is probably wrong."""


def optical_frame(mount: Mount) -> Floats:
    """The 4x4 transform from a mounted camera's optical frame to its robot's."""
    return np.asarray(mount.matrix() @ MOUNT_FROM_OPTICAL)


@dataclass(frozen=True, eq=False)
class CameraModel:
    """A 3x3 camera matrix and OpenCV's distortion coefficients, for pictures of one size.

    A `fisheye` lens has the four coefficients of the equidistant model.
    """

    width: int
    height: int
    matrix: Floats
    distortion: Floats = field(default_factory=lambda: np.zeros(5))
    fisheye: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "matrix", np.array(self.matrix, dtype=float).reshape(3, 3))
        object.__setattr__(self, "distortion", np.array(self.distortion, dtype=float).ravel())

    @classmethod
    def pinhole(cls, width: int, height: int, field_of_view: float) -> "CameraModel":
        """A perfect lens that sees `field_of_view` radians from side to side."""
        focal = width / 2 / math.tan(field_of_view / 2)
        matrix = [[focal, 0, (width - 1) / 2], [0, focal, (height - 1) / 2], [0, 0, 1]]
        return cls(width, height, np.array(matrix))

    @property
    def focal_length(self) -> float:
        """In pixels."""
        return float(self.matrix[0, 0] + self.matrix[1, 1]) / 2

    @property
    def field_of_view(self) -> float:
        """The angle between the picture's left and right edges."""
        level = self.matrix[1, 2]
        left, right = self.undistort(np.array([[-0.5, level], [self.width - 0.5, level]]))[:, 0]
        return math.atan(right) - math.atan(left)

    def mismatch(self, image: Image) -> str | None:
        """Why this calibration does not hold for a picture, if it does not."""
        height, width = image.shape
        if (width, height) == (self.width, self.height):
            return None
        return (
            f"the picture is {width}x{height}, but the camera was calibrated at another "
            f"resolution, {self.width}x{self.height}"
        )

    def doubt(self) -> str | None:
        """Why this calibration is probably wrong, if it is."""
        x, y = self.matrix[:2, 2]
        if max(abs(x / self.width - 0.5), abs(y / self.height - 0.5)) <= OFF_CENTRE:
            return None
        return (
            f"the principal point ({x:.0f}, {y:.0f}) is far from the centre of a "
            f"{self.width}x{self.height} picture; was the camera calibrated at another "
            f"resolution, near {2 * x:.0f}x{2 * y:.0f}?"
        )

    def undistort(self, pixels: Floats) -> Floats:
        """Where the rays through (n, 2) pixels cross the plane z = 1 of the optical frame."""
        if not self.fisheye and not self.distortion.any():
            plain: Floats = (pixels - self.matrix[:2, 2]) / self.matrix.diagonal()[:2]
            return plain
        from saras.perception import lens  # OpenCV is slow to import

        return lens.undistort(pixels, self.matrix, self.distortion, self.fisheye)

    def project(self, points: Floats) -> Floats:
        """The pixels of (n, 3) points in the optical frame."""
        from saras.perception import lens

        return lens.project(points, self.matrix, self.distortion, self.fisheye)


def read_camera_info(path: Path | str) -> CameraModel:
    """Read a ROS camera_info file."""
    from saras.perception import camera_info

    return camera_info.read(Path(path))
