"""A heading from a magnetometer, which holds odometry's from drifting.

Magnetised parts of the robot add a constant to every reading: the hard-iron offset. Over one turn
the Earth's field draws a circle round it, so it is the midpoint of each axis's readings.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from saras.drivers.devices import Field, Magnetometer
from saras.drivers.equipment import Equipment
from saras.geometry import Pose, wrap

if TYPE_CHECKING:
    from saras.navigation.localiser import Localiser

GAIN = 0.5  # the share of its disagreement with odometry that each reading puts right


def hard_iron_offset(readings: Sequence[Field]) -> Field:
    """From a steady turn and a quarter. Smoothing keeps noise from setting the extremes."""
    window = max(len(readings) // 8, 1)
    smooth = sliding_window_view(np.array(readings), window, axis=0).mean(axis=2)
    return Field(*((smooth.min(axis=0) + smooth.max(axis=0)) / 2).tolist())


class Compass(Equipment):
    """Corrects the heading once it has an `offset`. `north` is the field's direction on the map."""

    def __init__(self, magnetometer: Magnetometer, north: float, localiser: Localiser) -> None:
        self.offset: Field | None = None
        self.reading: Field | None = None  # in the tick in which it is new
        self._magnetometer, self._north, self._localiser = magnetometer, north, localiser
        self._stamp = -math.inf

    def sense(self) -> None:
        self.reading, newest = None, self._magnetometer.field()
        if newest is None or newest[0] <= self._stamp or not all(map(math.isfinite, newest[1])):
            return
        self._stamp, self.reading = newest
        if self.offset is not None:
            north = math.atan2(self.reading.y - self.offset.y, self.reading.x - self.offset.x)
            x, y, theta = self._localiser.pose_at(self._stamp)
            theta += GAIN * wrap(self._north - north - theta)
            self._localiser.fix(self._stamp, Pose(x, y, theta))
