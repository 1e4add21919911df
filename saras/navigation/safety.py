"""The guard under the tree: it lets through no command that the scan shows would collide.

It works from raw scans and odometry alone, so it holds when the map or the pose is wrong. A round
robot may always turn on the spot, and may always move away from what it is too close to.
"""

import math
from collections.abc import Sequence

import numpy as np

from saras.compiled import compiled
from saras.geometry import ORIGIN, STOP, Disc, Floats, Pose, Twist, clamp, shortened
from saras.navigation.motion import Limits
from saras.navigation.scan import Scan

MARGIN = 0.015
REACTION = 0.15  # seconds from this command to the next taking effect
_STEP = 0.01
_MOST_REMEMBERED = 200
_RIM = np.array([(math.cos(k * math.pi / 8), math.sin(k * math.pi / 8)) for k in range(16)])


class Guard:
    """Slows a command until the robot could stop short of everything the lidar has seen."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._horizon = limits.speed * REACTION + limits.speed**2 / (2 * limits.acceleration)
        self._ahead = np.arange(0.0, self._horizon + 2 * _STEP, _STEP)
        self._obstacles: Floats = np.empty((0, 2))  # in the odometry frame

    def see(self, scan: Scan, odometry: Pose) -> None:
        """Take in a scan, but keep the old returns that are now too close for the lidar to see."""
        lidar = odometry @ scan.mount
        hidden = self._obstacles[lidar.distances_to(self._obstacles) < scan.range_min]
        if len(hidden):
            hidden = hidden[~scan.sees_past(lidar.inverse().place(hidden))]
        # A second's travel covers the time for which a scan stays in use.
        reach = self._limits.radius + MARGIN + self._horizon + self._limits.speed
        near = scan.points[ORIGIN.distances_to(scan.points) < reach]
        self._obstacles = np.concatenate((hidden[-_MOST_REMEMBERED:], odometry.place(near)))

    def limit(
        self, command: Twist, odometry: Pose, low: Sequence[Disc] = (), velocity: Twist = STOP
    ) -> Twist:
        """`low` holds what the lidar passes over, in the robot's frame.

        The present `velocity` matters to a holonomic robot, whose course may not be its command's.
        """
        if not all(map(math.isfinite, command)):
            return Twist()
        angular = clamp(command.angular, self._limits.turn_rate)
        if self._limits.holonomic:
            course = shortened(command.course, self._limits.speed)
            safe = self._safe_course(course, velocity.course, self._around(odometry, low))
            return Twist.along(safe, angular)
        linear = clamp(command.linear, self._limits.speed)
        if linear == 0.0 or not (len(self._obstacles) or low):
            return Twist(linear, angular)
        room = self._room(linear, angular, self._around(odometry, low))
        lag = self._limits.acceleration * REACTION
        stoppable = math.sqrt(lag**2 + 2 * self._limits.acceleration * room) - lag
        return Twist(clamp(linear, stoppable), angular)

    def _around(self, odometry: Pose, low: Sequence[Disc]) -> Floats:
        rims = (radius * _RIM + (x, y) for x, y, radius in low)
        return np.concatenate((odometry.inverse().place(self._obstacles), *rims))

    def _safe_course(self, wanted: complex, present: complex, obstacles: Floats) -> complex:
        """Close on nothing faster than allows a stop in half the gap: it may be closing too."""
        if not len(obstacles):
            return wanted
        points = obstacles[:, 0] + 1j * obstacles[:, 1]
        ranges, acceleration = abs(points), self._limits.acceleration
        gaps, lag = np.maximum(ranges - self._limits.radius - MARGIN, 0.0), acceleration * REACTION
        stoppable = np.sqrt(lag**2 + acceleration * gaps) - lag
        # Times a velocity, its real part is the speed of closing as a share of what is allowed.
        haste = points.conj() / np.maximum(ranges * stoppable, 1e-9)
        if (haste * shortened(present, max(abs(present) - lag, 0.0))).real.max() > 1.0:
            return 0j  # a swerve would take its share of the thrust that braking needs
        return wanted / max(1.0, float((haste * wanted).real.max()))

    def _room(self, linear: float, angular: float, obstacles: Floats) -> float:
        """Metres of safe travel, both on the commanded arc and straight on: turning takes time."""
        curvature = angular / max(abs(linear), 0.5 * self._limits.speed)
        keep_out = self._limits.radius + MARGIN
        return _safe_travel(obstacles, self._ahead, math.copysign(1.0, linear), curvature, keep_out)


@compiled
def _safe_travel(
    obstacles: Floats, ahead: Floats, way: float, curvature: float, keep_out: float
) -> float:
    """The last of the distances `ahead` before an obstacle is too near, and nearer than now."""
    least = min(keep_out, _gap(obstacles, 0.0, 0.0) - 1e-6)
    for step in range(1, len(ahead)):
        travel, half_turn = way * ahead[step], 0.5 * curvature * ahead[step]
        chord = travel * np.sinc(half_turn / math.pi)
        on_the_arc = _gap(obstacles, chord * math.cos(half_turn), chord * math.sin(half_turn))
        if min(on_the_arc, _gap(obstacles, travel, 0.0)) < least:
            return float(ahead[step - 1])
    return math.inf


@compiled
def _gap(obstacles: Floats, x: float, y: float) -> float:
    least = math.inf
    for index in range(len(obstacles)):
        least = min(least, (obstacles[index, 0] - x) ** 2 + (obstacles[index, 1] - y) ** 2)
    return math.sqrt(least)
