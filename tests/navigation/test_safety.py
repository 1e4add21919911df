import math

import numpy as np
import pytest

from saras.geometry import ORIGIN, STOP, Pose, Twist, clamp
from saras.navigation.motion import Limits
from saras.navigation.safety import Guard
from saras.navigation.scan import Scan

LIMITS = Limits(0.1, 0.25, 1.5, 0.5, 4.0)
ANGLES = np.linspace(-math.pi, math.pi, 360, endpoint=False)


def scan_of_wall(pose, wall_x):
    with np.errstate(divide="ignore"):
        ranges = (wall_x - pose.x) / np.cos(ANGLES + pose.theta)
    return Scan(0.0, np.where(ranges > 0, ranges, np.inf), ANGLES, 0.15, 5.5)


def guard_facing_wall(distance):
    guard = Guard(LIMITS)
    guard.see(scan_of_wall(ORIGIN, distance), ORIGIN)
    return guard


@pytest.mark.parametrize(("heading", "speed"), [(0.0, 9.0), (0.7, 0.25), (math.pi, -0.25)])
def test_full_speed_at_a_wall_stops_short_even_inside_the_lidars_least_range(heading, speed):
    guard, pose, moving = Guard(LIMITS), Pose(0, 0, heading), 0.0
    for tick in range(150):
        if tick % 2 == 0:
            guard.see(scan_of_wall(pose, 1.0), pose)
        moving += clamp(guard.limit(Twist(speed, 0), pose).linear - moving, 0.05)
        pose = pose @ Twist(moving, 0).travel(0.1)
    assert 0.105 < 1.0 - pose.x < 0.15


def test_open_floor_limits_only_to_what_the_base_can_do():
    assert guard_facing_wall(3.0).limit(Twist(9, -9), ORIGIN) == Twist(0.25, -1.5)


def test_a_robot_against_a_wall_may_turn_and_back_away():
    guard, close = guard_facing_wall(0.3), Pose(0.19, 0)
    assert guard.limit(Twist(0.2, 0), close).linear == 0
    assert guard.limit(Twist(0, 1), close) == Twist(0, 1)
    assert guard.limit(Twist(-0.2, 0), close) == Twist(-0.2, 0)


@pytest.mark.parametrize("command", [Twist(math.nan, 0), Twist(0.1, math.inf)])
def test_a_command_that_is_not_finite_stops_the_robot(command):
    assert guard_facing_wall(3.0).limit(command, ORIGIN) == STOP


def test_a_close_obstacle_is_forgotten_once_rays_pass_where_it_was():
    guard, close = guard_facing_wall(0.3), Pose(0.19, 0)
    guard.see(scan_of_wall(close, 0.3), close)
    assert guard.limit(Twist(0.2, 0), close).linear == 0
    guard.see(Scan(0.0, np.full(360, 2.0), ANGLES, 0.15, 5.5), close)
    assert guard.limit(Twist(0.2, 0), close).linear == 0.2
