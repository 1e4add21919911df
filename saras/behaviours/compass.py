"""Leaves that calibrate a magnetometer and put it to use."""

from __future__ import annotations

import math

from saras.behaviours.driving import Drive
from saras.capabilities.compass import Compass, hard_iron_offset
from saras.drivers.devices import Field
from saras.navigation.motion import Motion, Stuck
from saras.trees import Action, Input, Output, Status, Uses
from saras.units import RadiansPerSecond

SWEEP = 1.25 * math.tau  # so that each extreme is passed with readings on both sides
LEAST_READINGS = 12


class MeasureHardIron(Drive):
    """Turn on the spot, and give the magnetometer's offset: the midpoint of each axis."""

    rate: Input[RadiansPerSecond] = 0.4
    offset: Output[Field]
    compass: Uses[Compass]

    def motion(self) -> Motion:
        readings = []
        for twist in self.navigator.turn_by(SWEEP, self.rate):
            if self.compass.reading:
                readings.append(self.compass.reading)
            yield twist
        if len(readings) < LEAST_READINGS:
            raise Stuck(f"the magnetometer gave only {len(readings)} readings in a whole turn")
        self.offset = hard_iron_offset(readings)


class SteerByCompass(Action):
    """From now on, correct the heading by the magnetometer's readings less this offset."""

    offset: Input[Field]
    compass: Uses[Compass]

    def step(self) -> Status:
        self.compass.offset = self.offset
        return Status.SUCCESS
