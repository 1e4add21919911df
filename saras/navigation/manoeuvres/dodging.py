"""Crossing open ground with no map: straight for the goal, and round whatever the lidar shows.

Of the headings whose lane is clear, the robot takes the one nearest to the goal's. It leans to the
right, so that two robots that meet head on pass each other.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from saras.geometry import Pose, Twist, clamp, wrap
from saras.navigation.following import TURN_ON_THE_SPOT, approach_speed, turn_rate
from saras.navigation.motion import Motion, StallWatch, Stuck

if TYPE_CHECKING:
    from saras.navigation.navigator import Navigator
    from saras.navigation.scan import Scan

LOOK_AHEAD = 0.7  # metres beyond the rim
BERTH = 0.15  # the gap that a lane leaves on each side
SLOW_WITHIN, SLOWEST = 0.35, 0.25  # of anything ahead; and the share of its speed that it keeps
OVERRUN = 0.02  # it brakes as if for a point this far inside the tolerance, so as not to creep

_SWERVES = np.array(sorted(np.radians(np.arange(-180, 180, 10)), key=lambda a: max(-a, 1.5 * a)))


def head_for(navigator: Navigator, goal: Pose, tolerance: float, *, brake: bool) -> Motion:
    """Without `brake` it arrives at speed, for the next motion to carry on."""
    localiser, limits, watch = navigator.localiser, navigator.limits, StallWatch(navigator.clock)
    scan, swerve, pace = None, 0.0, 1.0
    while (left := (pose := localiser.pose).distance_to(goal) - tolerance) > 0:
        if watch.stalled(pose):
            raise Stuck(f"something blocks the way to ({goal.x:.2f}, {goal.y:.2f})")
        if localiser.scan is not scan and (scan := localiser.scan):
            swerve, pace = 0.0, 1.0
            if (scan.ranges < limits.radius + LOOK_AHEAD).any():
                bearing = localiser.pose_at(scan.stamp).bearing_to(goal)
                swerve, pace = _dodge(scan, bearing, left, limits.radius)
        error = wrap(pose.bearing_to(goal) + swerve)
        speed = approach_speed(left + (OVERRUN if brake else tolerance), limits)
        aligned = max(0.0, 1.0 - (error / TURN_ON_THE_SPOT) ** 2)
        yield Twist(clamp(speed * aligned, pace * limits.speed), turn_rate(error, limits))


def _dodge(scan: Scan, bearing: float, distance: float, radius: float) -> tuple[float, float]:
    """How far to swerve from a bearing, and the share of the top speed that is safe."""
    points = scan.points[:, 0] + 1j * scan.points[:, 1]
    points = points[abs(points) < radius + LOOK_AHEAD]
    lanes = np.exp(-1j * (bearing + _SWERVES))[:, None] * points
    ahead = (lanes.real > 0) & (lanes.real < radius + distance + BERTH)
    blocked = (ahead & (abs(lanes.imag) < radius + BERTH)).any(axis=1)
    gap = float(abs(points[points.real > 0]).min(initial=math.inf)) - radius
    pace = 0.0 if blocked.all() else min(max(gap / SLOW_WITHIN, SLOWEST), 1.0)
    return float(_SWERVES[blocked.argmin()]), pace
