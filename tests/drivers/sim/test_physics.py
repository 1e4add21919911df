import math

import numpy as np
import pytest

from saras.drivers.robot import Body
from saras.drivers.sim.maze import parse_maze
from saras.drivers.sim.physics import Arena, Vehicle
from saras.drivers.sim.referee import Referee, RescueReferee
from saras.drivers.sim.scene import Solid
from saras.geometry import Pose, Twist

ROOMS = parse_maze("o---o---o\n|   |   |\no---o---o").floor(2.0)


def vehicle(name, *pose, **limits):
    return Vehicle(Solid(name, 0.1, Pose(*pose)), Body(**limits))


def run(seconds, *vehicles, referee=None):
    arena, referee = Arena(ROOMS, list(vehicles)), referee or Referee(vehicles)
    for step in range(round(seconds * 20)):
        arena.step(0.05)
        referee.watch((step + 1) / 20)
    return referee


def test_speed_and_acceleration_are_limited():
    robot = vehicle("a", 1, 1, 0)
    robot.command = Twist(9, -9)
    run(0.2, robot)
    assert robot.solid.twist == pytest.approx(Twist(0.1, -0.8))
    run(1, robot)
    assert robot.solid.twist == pytest.approx(Twist(0.25, -1.5))


@pytest.mark.parametrize("speed", [0.25, 20])
def test_a_body_stops_at_a_wall_however_fast_and_touches_it_once(speed):
    robot = vehicle("a", 1.5, 1, 0, max_speed=speed, max_acceleration=1000)
    robot.command = Twist(speed)
    verdict = run(4, robot).judge_safety()
    assert robot.solid.pose.x == pytest.approx(1.89, abs=1e-4)
    assert [contact[1:] for contact in verdict.contacts] == [("a", "a wall")]
    assert (verdict.success, verdict.least_clearance) == (False, 0)
    assert verdict.reason.startswith("a touched a wall at")


def test_a_body_can_back_away_from_what_it_touched():
    robot = vehicle("a", 1.8, 1, 0)
    robot.command = Twist(0.25)
    run(1, robot)
    robot.command = Twist(-0.25)
    run(2, robot)
    assert robot.solid.pose.x < 1.7
    assert robot.touching is None


def test_bodies_neither_push_nor_pass_through_each_other():
    mover, stander = vehicle("a", 0.5, 1, 0), vehicle("b", 1, 1, 0)
    mover.command = Twist(0.25)
    referee = run(4, mover, stander)
    assert mover.solid.pose.x == pytest.approx(0.8, abs=1e-4)
    assert stander.solid.pose == (1, 1, 0)
    assert referee.contacts[0][1:] == ("a", "b")


def test_least_clearance_is_the_gap_at_the_closest_pass():
    mover, stander = vehicle("a", 0.5, 1, 0), vehicle("b", 1, 1.23, 0)
    mover.command = Twist(0.25)
    verdict = run(4, mover, stander).judge_safety()
    assert verdict.success
    assert verdict.least_clearance == pytest.approx(0.03, abs=2e-4)


def test_no_wild_driving_makes_bodies_overlap():
    rng = np.random.default_rng(0)
    robots = [vehicle(str(n), 0.2 + 0.25 * (n % 3), 0.2 + 0.25 * (n // 3), n) for n in range(9)]
    contacts = 0
    for _ in range(20):
        for robot in robots:
            robot.command = Twist(*rng.uniform(-1, 1, 2))
        contacts += len(run(1, *robots).contacts)
        poses = [robot.solid.pose for robot in robots]
        assert min(a.distance_to(b) for a in poses for b in poses if a is not b) >= 0.2 - 1e-9
        assert all(ROOMS.fits(pose, 0.1 - 1e-9) for pose in poses)
    assert contacts > 10


def rescue(seeker, *blind):
    robots = [vehicle("seeker", 1, 1), *(vehicle(f"blind{n}", *at) for n, at in enumerate(blind))]
    referee = RescueReferee(robots[0], robots[1:])
    robots[0].solid.pose = Pose(*seeker)
    return run(0.1, *robots, referee=referee), robots


def test_a_rescue_needs_both_robots_within_twenty_centimetres_of_home():
    verdict = rescue((0.88, 1), (1.19, 1))[0].judge_rescue()
    assert verdict.success
    assert verdict.distances == pytest.approx({"seeker": 0.12, "blind0": 0.19})
    assert rescue((0.88, 1), (1.21, 1))[0].judge_rescue().reason == "blind0 ended 0.210 m from Home"
    assert rescue((0.79, 1), (1.1, 1))[0].judge_rescue().reason == "seeker ended 0.210 m from Home"


def test_a_rescue_needs_rest():
    referee, (_, blind) = rescue((0.88, 1), (1.15, 1))
    blind.wheels = Twist(0, 0.2)
    assert referee.judge_rescue().reason == "blind0 was still moving"


def test_without_a_blind_bot_there_is_no_rescue():
    verdict = rescue((1, 1))[0].judge_rescue()
    assert (verdict.success, verdict.reason) == (False, "there is no Blind bot to rescue")


def test_each_blind_bot_needs_a_berth_of_its_own():
    referee, _ = rescue((1, 1), (1.5, 1.15), (1.5, 0.85))
    assert referee.judge_rescue([Pose(1.5, 0.8), Pose(1.5, 1.0)]).success
    assert "m from its berth" in referee.judge_rescue([Pose(1.5, 1), Pose(0.5, 0.5)]).reason
    assert "has no berth" in referee.judge_rescue([Pose(1.5, 1)]).reason


def test_the_seeker_may_end_at_a_berth():
    assert rescue((0.4, 0.5), (0.65, 0.5))[0].judge_rescue([Pose(0.5, 0.5)]).success


def test_truth_is_written_for_every_robot_at_every_step(tmp_path):
    referee, _ = rescue((1, 1, math.pi / 2), (1.5, 1))
    referee.write_truth(tmp_path / "truth.csv")
    assert (tmp_path / "truth.csv").read_text().splitlines() == [
        "t,robot,x,y,theta",
        "0.05,seeker,1.00000,1.00000,1.57080",
        "0.05,blind0,1.50000,1.00000,0.00000",
        "0.10,seeker,1.00000,1.00000,1.57080",
        "0.10,blind0,1.50000,1.00000,0.00000",
    ]
