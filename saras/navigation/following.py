"""Paths, and pure pursuit along them, forwards or backwards.

The follower steers at a point a little way along the path, slows as that point leaves its nose,
and turns on the spot when it is well off (Coulter, "Implementation of the Pure Pursuit Path
Tracking Algorithm", 1992).
"""

import cmath
import math

import numpy as np

from saras.geometry import Floats, Pose, Twist, wrap
from saras.navigation.motion import Limits

SPACING = 0.02
LOOK_AHEAD = 0.16
CLOSE_LOOK = 0.05
GLIDING_LOOK = 0.25
TURN_GAIN = 3.0
TURN_ON_THE_SPOT = 0.9  # radians off course
BRAKING = 0.6  # the share of the base's deceleration to count on; the rest absorbs the tick's delay

_BLUR = np.exp(-0.5 * (np.arange(-8, 9) / 3.0) ** 2)
_BLUR /= _BLUR.sum()


class Path:
    """A polyline with its corners rounded, addressed by metres along it."""

    def __init__(self, corners: Floats) -> None:
        self.points = _rounded(_resampled(corners))
        self.along = _lengths_along(self.points)
        self.length = float(self.along[-1])

    def at(self, distance: float) -> Pose:
        """The pose that far along. Beyond its ends the path runs straight on."""
        index = int(self.along.searchsorted(distance)) - 1
        index = max(0, min(index, len(self.points) - 2))
        (x, y), (next_x, next_y) = self.points[index : index + 2].tolist()
        heading = math.atan2(next_y - y, next_x - x)
        beyond = distance - float(self.along[index])
        return Pose(x + beyond * math.cos(heading), y + beyond * math.sin(heading), heading)

    def between(self, start: float, end: float) -> Floats:
        return self.points[(self.along >= start) & (self.along <= end)]

    def progress(self, pose: Pose, start: float, end: float) -> float:
        """How far along the pose lies, looking only from start to end, since paths double back."""
        first = min(int(self.along.searchsorted(start)), len(self.points) - 1)
        window = self.points[first : max(first + 1, int(self.along.searchsorted(end, "right")))]
        nearest = first + int(pose.distances_to(window).argmin())
        distance = float(self.along[nearest])
        return distance + max(-SPACING, min(SPACING, pose.seen_from(self.at(distance)).x))


class Follower:
    """Steers one robot along one path."""

    def __init__(self, path: Path, limits: Limits, *, backwards: bool = False) -> None:
        self.path = path
        self.travelled = 0.0
        self._limits = limits
        self._backwards = backwards

    @property
    def remaining(self) -> float:
        return self.path.length - self.travelled

    def steer(self, pose: Pose, top_speed: float = math.inf, *, closely: bool = False) -> Twist:
        """Steering `closely` cuts no corner, which gets a robot through a tight spot."""
        self.travelled = self.path.progress(pose, self.travelled - 0.1, self.travelled + 0.3)
        if self._limits.holonomic and not self._backwards:
            return self._glide(pose, top_speed, CLOSE_LOOK if closely else GLIDING_LOOK)
        error = pose.bearing_to(
            self.path.at(self.travelled + (CLOSE_LOOK if closely else LOOK_AHEAD))
        )
        if self._backwards:
            error = wrap(error + math.pi)
        aligned = max(0.0, 1.0 - (error / TURN_ON_THE_SPOT) ** 2)
        speed = min(top_speed, aligned * approach_speed(self.remaining, self._limits))
        return Twist(-speed if self._backwards else speed, turn_rate(error, self._limits))

    def _glide(self, pose: Pose, top_speed: float, look: float) -> Twist:
        """A holonomic robot sets off at once, and turns to face its way as it goes."""
        error = pose.bearing_to(self.path.at(min(self.travelled + look, self.path.length)))
        speed = min(top_speed, approach_speed(self.remaining, self._limits))
        return Twist.along(cmath.rect(speed, error), turn_rate(error, self._limits))


def approach_speed(distance: float, limits: Limits) -> float:
    """The speed from which the robot can still stop, gently, within the distance."""
    distance = max(distance, 0.0)
    braking = math.sqrt(2 * BRAKING * limits.acceleration * distance)
    return min(limits.speed, braking, TURN_GAIN * distance)


def turn_rate(error: float, limits: Limits) -> float:
    """The rate that closes a heading error without overshooting."""
    braking = math.sqrt(2 * BRAKING * limits.turn_acceleration * abs(error))
    return math.copysign(min(limits.turn_rate, braking, TURN_GAIN * abs(error)), error)


def _lengths_along(points: Floats) -> Floats:
    return np.concatenate(([0.0], np.hypot(*np.diff(points, axis=0).T).cumsum()))


def _resampled(corners: Floats) -> Floats:
    along = _lengths_along(corners)
    wanted = np.linspace(0.0, along[-1], max(2, math.ceil(along[-1] / SPACING) + 1))
    return np.column_stack([np.interp(wanted, along, column) for column in corners.T])


def _rounded(points: Floats) -> Floats:
    """Blur the line. Mirroring it through its ends keeps them in place."""
    reach = len(_BLUR) // 2
    padded = np.pad(points, ((reach, reach), (0, 0)), "reflect", reflect_type="odd")
    return np.column_stack([np.convolve(column, _BLUR, "valid") for column in padded.T])
