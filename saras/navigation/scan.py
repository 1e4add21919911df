"""One sweep of a lidar."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from saras.geometry import ORIGIN, Floats, Pose

_BESIDE = 0.05  # radians
_BEYOND = 0.06  # metres


@dataclass(frozen=True)
class Scan:
    """Ranges at anticlockwise angles in the lidar's frame. Zero, inf and NaN mean no return."""

    stamp: float
    ranges: Floats
    angles: Floats
    range_min: float
    range_max: float
    mount: Pose = ORIGIN

    @cached_property
    def points(self) -> Floats:
        """The valid returns, as (n, 2) points in the robot's frame."""
        valid = (self.ranges >= self.range_min) & (self.ranges < self.range_max)
        valid &= (self.ranges > 0) & np.isfinite(self.angles)
        ranges, angles = self.ranges[valid], self.angles[valid]
        return self.mount.place(np.column_stack((ranges * np.cos(angles), ranges * np.sin(angles))))

    def sees_past(self, points: Floats) -> NDArray[np.bool_]:
        """For each point in the lidar's frame, whether the rays round it all return from beyond."""
        bearings = np.arctan2(points[:, 1], points[:, 0])
        around = np.cos(bearings[:, None] - self.angles) > math.cos(_BESIDE)
        beyond = np.isfinite(self.ranges) & (self.ranges > np.hypot(*points.T)[:, None] + _BEYOND)
        return np.asarray(around.any(axis=1) & (beyond | ~around).all(axis=1))
