"""Poses, velocities and frames.

Frames follow ROS: x forward, y left, z up, angles anticlockwise. A pose is also the transform from
the frame it describes to its parent, so `world_from_robot @ robot_from_lidar` chains two frames.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from saras.units import Metres, MetresPerSecond, Radians, RadiansPerSecond

Floats = NDArray[np.float64]


def wrap(angle: float) -> float:
    """The same direction, between -pi and pi."""
    return (angle + math.pi) % math.tau - math.pi


def clamp(value: float, limit: float) -> float:
    """The value, held between -limit and limit."""
    return max(-limit, min(limit, value))


def shortened(vector: complex, limit: float) -> complex:
    """The vector x + iy, cut to that length if it is longer."""
    return vector if abs(vector) <= limit else vector * (limit / abs(vector))


class Pose(NamedTuple):
    """A position and heading in the plane."""

    x: Metres
    y: Metres
    theta: Radians = 0.0

    def __matmul__(self, other: "Pose") -> "Pose":
        cos, sin = math.cos(self.theta), math.sin(self.theta)
        return Pose(
            self.x + cos * other.x - sin * other.y,
            self.y + sin * other.x + cos * other.y,
            wrap(self.theta + other.theta),
        )

    def inverse(self) -> "Pose":
        cos, sin = math.cos(self.theta), math.sin(self.theta)
        return Pose(-cos * self.x - sin * self.y, sin * self.x - cos * self.y, -self.theta)

    def seen_from(self, frame: "Pose") -> "Pose":
        """This pose, in the frame of another."""
        cos, sin = math.cos(frame.theta), math.sin(frame.theta)
        x, y = self.x - frame.x, self.y - frame.y
        return Pose(cos * x + sin * y, cos * y - sin * x, wrap(self.theta - frame.theta))

    def distance_to(self, other: "Pose") -> float:
        return math.hypot(other.x - self.x, other.y - self.y)

    def distances_to(self, points: Floats) -> Floats:
        """To each of (n, 2) points."""
        return np.hypot(points[:, 0] - self.x, points[:, 1] - self.y)

    def facing(self, other: "Pose") -> "Pose":
        """This position, turned towards the other."""
        return Pose(self.x, self.y, math.atan2(other.y - self.y, other.x - self.x))

    def bearing_to(self, other: "Pose") -> float:
        """How far to turn to face the other."""
        return wrap(self.facing(other).theta - self.theta)

    def place(self, points: Floats) -> Floats:
        """Carry (n, 2) points from this frame to its parent."""
        # As x + iy, which numpy handles twice as fast as rows of two.
        placed = np.ascontiguousarray(points, np.float64).view(np.complex128)
        return (placed * cmath.rect(1.0, self.theta) + complex(self.x, self.y)).view(np.float64)


ORIGIN = Pose(0.0, 0.0, 0.0)


class Twist(NamedTuple):
    """A velocity in the robot's own frame. Only a holonomic base goes `sideways`, to its left."""

    linear: MetresPerSecond = 0.0
    angular: RadiansPerSecond = 0.0
    sideways: MetresPerSecond = 0.0

    @classmethod
    def along(cls, course: complex, angular: float = 0.0) -> "Twist":
        return cls(course.real, angular, course.imag)

    @property
    def course(self) -> complex:
        """The velocity over the ground, as x + iy."""
        return complex(self.linear, self.sideways)

    @property
    def speed(self) -> float:
        return math.hypot(self.linear, self.sideways)

    def travel(self, seconds: float) -> Pose:
        """Where holding this velocity leads, relative to where it starts."""
        turn, x, y = self.angular * seconds, self.linear * seconds, self.sideways * seconds
        cos, sin = math.cos(turn / 2), math.sin(turn / 2)
        if abs(turn) >= 1e-9:  # the chord of the arc
            x, y = 2 * x * sin / turn, 2 * y * sin / turn
        return Pose(x * cos - y * sin, x * sin + y * cos, turn)


STOP = Twist()


class Disc(NamedTuple):
    """A round footprint, such as another robot's."""

    x: Metres
    y: Metres
    radius: Metres


class Mount(NamedTuple):
    """Where a part sits on a body. The part looks, or faces, along its own x axis."""

    x: Metres = 0.0
    y: Metres = 0.0
    z: Metres = 0.0
    roll: Radians = 0.0
    pitch: Radians = 0.0
    yaw: Radians = 0.0

    def matrix(self) -> Floats:
        """The 4x4 transform from the part's frame to the body's."""
        from transforms3d import affines, euler  # slow to import, and checking a mission needs none

        rotation = euler.euler2mat(self.roll, self.pitch, self.yaw)
        return np.asarray(affines.compose(self[:3], rotation, (1.0, 1.0, 1.0)), dtype=np.float64)

    def on_the_ground(self) -> Pose:
        return Pose(self.x, self.y, self.yaw)
