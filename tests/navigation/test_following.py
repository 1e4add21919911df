import math

import numpy as np
import pytest

from saras.geometry import Pose
from saras.navigation.following import Follower, Path, approach_speed, turn_rate
from saras.navigation.motion import Limits

LIMITS = Limits(0.1, 0.25, 1.5, 0.5, 4.0)
HAIRPIN = np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 0.6), (0.0, 0.6)])


def test_rounding_a_path_keeps_its_ends():
    path = Path(HAIRPIN)
    assert path.at(0.0) == pytest.approx((0, 0, 0), abs=1e-6)
    assert path.at(path.length)[:2] == pytest.approx((0, 0.6), abs=1e-6)
    assert 2.4 < path.length < 2.6


def test_progress_is_not_fooled_by_a_path_that_doubles_back():
    nearer_the_way_back = Pose(0.2, 0.35)
    assert Path(HAIRPIN).progress(nearer_the_way_back, 0.0, 0.5) == pytest.approx(0.2, abs=0.01)


@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize("heading", [0.0, 2.0, math.pi])
def test_a_follower_keeps_to_the_path_and_reaches_its_end(backwards, heading):
    follower, pose = Follower(Path(HAIRPIN), LIMITS, backwards=backwards), Pose(0, 0, heading)
    for _ in range(250):
        twist = follower.steer(pose)
        assert twist.linear <= 0 if backwards else twist.linear >= 0
        pose = pose @ twist.travel(0.1)
        assert pose.distances_to(follower.path.points).min() < 0.06
    assert pose.distance_to(Pose(0, 0.6)) < 0.01


def test_speeds_leave_room_to_brake():
    for distance in (0.01, 0.05, 0.2, 3.0):
        speed = approach_speed(distance, LIMITS)
        assert 0 < speed <= LIMITS.speed
        assert speed**2 / (2 * LIMITS.acceleration) < distance
    assert turn_rate(-3.0, LIMITS) == -LIMITS.turn_rate
