import math
import random

import pytest

from saras.geometry import ORIGIN, STOP, Pose


@pytest.mark.parametrize("distance", [0.04, 0.07, 0.15, 0.6])
@pytest.mark.parametrize("degrees", [0, 10, 16, 30, 60, -100, 180])
def test_it_halts_at_the_last_waypoint_going_forwards(rig, distance, degrees):
    angle = math.radians(degrees)
    goal = Pose(distance * math.cos(angle), distance * math.sin(angle), 2.0)
    rig.send(goal)
    rig.run(7)
    assert rig.cart.pose.distance_to(goal) < 0.01
    assert rig.cart.velocity == STOP
    assert not rig.link.report().moving
    assert min(velocity.linear for _, velocity in rig.trail) >= 0
    assert sum(abs(velocity.angular) for _, velocity in rig.trail) * 0.05 < abs(angle) + 0.6


def test_it_turns_on_the_spot_before_a_route_that_lies_behind(rig):
    rig.send((-0.05, 0), (-0.1, 0), (-0.4, 0))
    rig.run(6)
    assert max(abs(pose.y) for pose, _ in rig.trail) < 0.02
    assert rig.cart.pose.x == pytest.approx(-0.4, abs=0.01)


def test_waypoints_already_passed_are_skipped(rig):
    rig.send((-0.1, 0.01), (-0.05, 0.01), (0.1, 0), (0.2, 0))
    rig.run(3)
    assert max(abs(pose.theta) for pose, _ in rig.trail) < 0.1
    assert rig.cart.pose.x == pytest.approx(0.2, abs=0.01)


def test_a_route_wholly_passed_moves_nothing(rig):
    rig.send((-0.1, 0), (-0.05, 0))
    rig.run(2)
    assert rig.cart.pose == ORIGIN


def test_a_route_out_and_back_is_driven_in_full(rig):
    rig.send((0.5, 0), (0.5, 0.3), (0, 0.3), (0, 0))
    rig.run(15)
    for corner in (Pose(0.5, 0), Pose(0.5, 0.3), Pose(0, 0.3)):
        assert min(pose.distance_to(corner) for pose, _ in rig.trail) < 0.05
    assert rig.cart.pose.distance_to(ORIGIN) < 0.01


def test_jitter_in_its_position_does_not_make_it_fidget_at_the_goal(rig):
    noise = random.Random(1)
    for _ in range(20):
        report = rig.link.report()
        rig.link.place(Pose(noise.uniform(-0.008, 0.008), noise.uniform(-0.02, 0.02)), report)
        rig.link.follow([ORIGIN])
        rig.run(0.2)
    assert rig.cart.pose == ORIGIN


def test_a_stream_of_short_routes_is_one_smooth_drive(rig):
    path = [ORIGIN]
    for turn in [0] * 60 + [0.04] * 39 + [0] * 40 + [-0.04] * 78 + [0] * 50:
        path.append(path[-1] @ Pose(0.01, 0, turn))
    noise = random.Random(2)
    for _ in range(80):
        report = rig.link.report()
        error = Pose(noise.gauss(0, 0.002), noise.gauss(0, 0.002), noise.gauss(0, 0.02))
        rig.link.place(report.odometry @ error, report)
        here = min(range(len(path)), key=lambda i: path[i].distance_to(rig.cart.pose))
        rig.link.follow([path[min(here + ahead, len(path) - 1)] for ahead in (5, 10, 15)])
        rig.run(0.2)
    cruise = [v.linear for p, v in rig.trail if p.x > 0.1 and p.distance_to(path[-1]) > 0.1]
    assert min(cruise) > 0.12
    assert sum(cruise) / len(cruise) > 0.21
    assert max(min(map(pose.distance_to, path)) for pose, _ in rig.trail) < 0.025
    assert rig.cart.pose.distance_to(path[-1]) < 0.01
