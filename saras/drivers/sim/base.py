"""A simulated drive, and the odometry that it gets wrong.

The wheel base and each wheel's radius differ from what the robot believes, by amounts drawn once
for the run. On top of that, each wheel slips a little at every step.
"""

import math

from numpy.random import Generator

from saras.drivers.protocols import Odometry
from saras.drivers.sim.physics import Vehicle
from saras.drivers.sim.settings import OdometryNoise
from saras.geometry import ORIGIN, STOP, Twist


class SimulatedBase:
    """Takes commands to a vehicle, and counts the turns of its wheels."""

    def __init__(self, vehicle: Vehicle, noise: OdometryNoise, rng: Generator) -> None:
        self._vehicle, self._slip, self._rng = vehicle, noise.slip, rng
        self._true_wheel_base = vehicle.body.wheel_base * self._scale(noise.wheel_base)
        self._left_radius = self._scale(noise.wheel_radius)
        self._right_radius = self._scale(noise.wheel_radius)
        self._odometry = Odometry(0.0, ORIGIN)

    def odometry(self) -> Odometry:
        return self._odometry

    def drive(self, twist: Twist) -> None:
        self._vehicle.command = twist if all(map(math.isfinite, twist)) else STOP

    def count(self, stamp: float) -> None:
        """Add what the wheels have done since the last count."""
        since, pose = self._odometry
        linear, angular, sideways = self._vehicle.wheels
        if linear or angular or sideways:
            spread = angular * self._true_wheel_base / 2
            left = (linear - spread) / self._left_radius * self._rng.normal(1.0, self._slip)
            right = (linear + spread) / self._right_radius * self._rng.normal(1.0, self._slip)
            if sideways:
                sideways *= self._rng.normal(1.0, self._slip)
            turning = (right - left) / self._vehicle.body.wheel_base
            believed = Twist((left + right) / 2, turning, sideways)
            pose = pose @ believed.travel(stamp - since)
        self._odometry = Odometry(stamp, pose)

    def _scale(self, error: float) -> float:
        return self._rng.uniform(1 - error, 1 + error)
