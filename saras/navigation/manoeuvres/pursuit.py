"""Closing on something that may be moving, and holding a gap from it."""

import math
from collections.abc import Callable

import numpy as np

from saras.geometry import STOP, Pose, Twist
from saras.navigation.following import Follower, Path, approach_speed, turn_rate
from saras.navigation.motion import Motion, Stuck
from saras.navigation.navigator import HEADING_TOLERANCE, Navigator, hopeful

REPLAN_PERIOD = 0.3
ROOM = 0.08  # left between the hull and any other robot on the way
ARRIVED, ADRIFT = 0.015, 0.04  # it stops within the first, and sets off again beyond the second
ASKEW = 0.15  # radians off the target at which a robot at rest turns again


def pursue(navigator: Navigator, target: Callable[[], Pose], gap: float, *, stay: bool) -> Motion:
    """Drive until the target is `gap` away along the route, centre to centre, and face it.

    It queues behind any robot on the route. Unless told to `stay` with the target, it then ends.
    """
    clock, planned_at, resting, turning = navigator.clock, -math.inf, False, True
    try:
        while True:
            if navigator.lost:
                raise Stuck("the robot does not know where it is")
            if clock.now() - planned_at >= REPLAN_PERIOD:
                route, planned_at = _route(navigator, target()), clock.now()
                follower = Follower(route, navigator.limits)
            pose = navigator.pose
            steering = follower.steer(pose)
            # The target has moved on since the route was planned.
            left = follower.remaining + target().seen_from(route.at(route.length)).x - gap
            room = min(left, _clear_for(navigator, route) - follower.travelled)
            resting = room < (ADRIFT if resting else ARRIVED)
            navigator.paths = () if resting else (route,)
            ahead = target() if left < ADRIFT else route.at(follower.travelled + gap)
            error = pose.bearing_to(ahead)
            turning = not resting or abs(error) > (HEADING_TOLERANCE if turning else ASKEW)
            if not resting:
                speed = min(steering.linear, approach_speed(room, navigator.limits))
                yield Twist(speed, steering.angular)
            elif turning:
                yield Twist(0.0, turn_rate(error, navigator.limits))
            elif stay or left >= ADRIFT:
                yield STOP
            else:
                return
    finally:
        navigator.paths = ()


def _route(navigator: Navigator, target: Pose) -> Path:
    """By the walls alone: the target may be one of the other robots, and they move."""
    radius, grid = navigator.limits.radius, hopeful(navigator.localiser.grid, target)
    route = navigator.cost_map_for(radius, (), grid).plan(navigator.pose, target, tolerance=radius)
    if route is None:
        raise Stuck(f"no route leads to ({target.x:.2f}, {target.y:.2f})")
    return Path(route)


def _clear_for(navigator: Navigator, route: Path) -> float:
    """How far the route runs before it closes on another robot."""
    blocked = np.zeros(len(route.points), bool)
    for x, y, radius in navigator.others():
        gaps = Pose(x, y).distances_to(route.points)
        blocked |= gaps < min(radius + navigator.limits.radius + ROOM, gaps[0] - 1e-3)
    return float(route.along[blocked.argmax()]) if blocked.any() else math.inf
