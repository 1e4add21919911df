"""The Blind bot's motion controller: pure pursuit, forwards only.

It steers for a point a little way along the route, never faster than lets it halt at the route's
end. A new route inherits the current speed, so a stream of short routes is one smooth drive.
"""

import math
from collections.abc import Sequence

from saras.drivers.robot import Body
from saras.geometry import STOP, Pose, Twist, clamp

LOOKAHEAD = 0.10
ARRIVED = 0.004
RESTING_SLACK = 0.01  # a robot at rest does not set off for less
NOT_WORTH_A_TURN = 0.03
ON_ROUTE = 0.10  # only from this near can a waypoint count as passed
SPIN_WHILE_DRIVING = 0.9  # bearings beyond which it turns on the spot
SPIN_FROM_REST = 0.3
REACTION = 0.08  # seconds from reading the odometry to the wheels' response
BRAKING_SHARE = 0.8  # of the base's acceleration, keeping the rest for errors


class Pilot:
    def __init__(self, body: Body, period: float) -> None:
        self._body, self._period = body, period
        self._route: list[Pose] = []
        self._speed = 0.0
        self._command = STOP

    @property
    def moving(self) -> bool:
        return self._command != STOP or self._speed > 0

    def follow(self, waypoints: Sequence[Pose]) -> None:
        self._route = list(waypoints)

    def steer(self, pose: Pose) -> Twist:
        """The command for this step."""
        self._drop_passed(pose)
        self._command = self._pursue(pose) if self._route else STOP
        slowest = self._speed - self._body.max_acceleration * self._period
        self._speed = max(self._command.linear, slowest)
        return self._command

    def _drop_passed(self, pose: Pose) -> None:
        route = self._route
        while len(route) > 1 and (progress := _progress(pose, route[0], route[1])) is not None:
            del route[0]
            if len(route) == 1 and progress >= 1 and _is_behind(pose, route[0]):
                route.clear()
        if len(route) == 1:
            distance = pose.distance_to(route[0])
            beside = abs(pose.bearing_to(route[0])) > self._spin_limit()
            if distance <= (ARRIVED if self._speed else RESTING_SLACK) or (
                beside and distance <= NOT_WORTH_A_TURN
            ):
                route.clear()

    def _spin_limit(self) -> float:
        return SPIN_WHILE_DRIVING if self._command.linear else SPIN_FROM_REST

    def _pursue(self, pose: Pose) -> Twist:
        body = self._body
        target, beyond = _look_ahead(pose, self._route)
        distance, bearing = pose.distance_to(target), pose.bearing_to(target)
        turn_limit = min(
            body.max_turn_rate, _stopping_speed(abs(bearing), body.max_turn_acceleration)
        )
        if abs(bearing) > self._spin_limit():
            return Twist(0.0, math.copysign(turn_limit, bearing))
        curvature = 2 * math.sin(bearing) / max(distance, NOT_WORTH_A_TURN)
        # A turn takes time to build, so slow down for whatever part of it is still to come.
        turn_step = body.max_turn_acceleration * 2 * REACTION
        available = min(body.max_turn_rate, abs(self._command.angular) + turn_step)
        speed = min(
            body.max_speed,
            self._speed + body.max_acceleration * self._period,
            _stopping_speed(distance + beyond, body.max_acceleration),
            available / abs(curvature) if curvature else math.inf,
        )
        return Twist(speed, clamp(max(speed, self._speed) * curvature, turn_limit))


def _stopping_speed(distance: float, acceleration: float) -> float:
    """The highest speed from which reacting and then braking takes no more than this distance."""
    braking = BRAKING_SHARE * acceleration
    lag = braking * REACTION
    return math.sqrt(lag * lag + 2 * braking * distance) - lag


def _look_ahead(pose: Pose, route: Sequence[Pose]) -> tuple[Pose, float]:
    """The point to steer for, and the length of the route beyond it."""
    target, length, start = route[-1], 0.0, pose
    for end in route:
        leg = start.distance_to(end)
        if length < LOOKAHEAD <= length + leg:
            part = (LOOKAHEAD - length) / leg
            target = Pose(start.x + part * (end.x - start.x), start.y + part * (end.y - start.y))
        length, start = length + leg, end
    return target, max(length - LOOKAHEAD, 0.0)


def _is_behind(pose: Pose, point: Pose) -> bool:
    return abs(pose.bearing_to(point)) > math.pi / 2


def _progress(pose: Pose, start: Pose, end: Pose) -> float | None:
    """How far along a leg the robot is (1 at its end), or None if its start is still to come."""
    dx, dy, x, y = end.x - start.x, end.y - start.y, pose.x - start.x, pose.y - start.y
    length = math.hypot(dx, dy)
    if length < 1e-9:
        return 0.0
    along, aside = (x * dx + y * dy) / length, (y * dx - x * dy) / length
    if math.hypot(x, y) <= NOT_WORTH_A_TURN:
        return along / length
    if along > 0 and abs(aside) <= ON_ROUTE and _is_behind(pose, start):
        return along / length
    return None
