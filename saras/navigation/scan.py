"""One sweep of a lidar."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from saras.geometry import ORIGIN, Floats, Pose


@dataclass(frozen=True)
class Scan:
    """Ranges at anticlockwise angles in the lidar's frame. Inf and NaN mean no return."""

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
        ranges, angles = self.ranges[valid], self.angles[valid]
        return self.mount.place(np.column_stack((ranges * np.cos(angles), ranges * np.sin(angles))))
