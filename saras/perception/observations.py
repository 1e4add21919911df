"""What a camera yields, from pixels to poses."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from saras.geometry import Floats, Pose

Image = NDArray[np.uint8]

CORNER_ERROR = 0.2  # pixels, one sigma, unless a fit shows more
# A pose is ambiguous when another, turned by this much, is this near to it in chi2.
RIVAL_ANGLE, RIVAL_MISFIT = math.radians(12), 6.0


@dataclass(frozen=True)
class Frame:
    """A grey picture."""

    stamp: float
    image: Image


@dataclass(frozen=True)
class Detection:
    """One tag in a picture, with its four corners in pixels, in the detector's order."""

    id: int
    corners: Floats

    @property
    def centre(self) -> Floats:
        """Where the diagonals cross, which in perspective is not the mean of the corners."""
        a, b, c, d = np.column_stack([self.corners, np.ones(4)])
        crossing = np.cross(np.cross(a, c), np.cross(b, d))
        return np.asarray(crossing[:2] / crossing[2])


@dataclass(frozen=True)
class View:
    """The tags in one frame. A frame that is dark or dazzled is not `usable`: it proves nothing."""

    stamp: float
    detections: tuple[Detection, ...]
    usable: bool = True
    image: Image | None = None


@dataclass(frozen=True)
class Sighting:
    """A tagged body's pose in the frame of the robot that saw it.

    `covariance` is 3x3 over (x, y, theta). When `ambiguous`, another heading fits the corners about
    as well, and only the position may be trusted.
    """

    stamp: float
    pose: Pose
    covariance: Floats
    ambiguous: bool
    tags: tuple[int, ...]
