import numpy as np
import pytest

from saras import ManualClock, Pose, Status
from saras.capabilities.mate_sightings import Glimpse, MateSightings
from saras.capabilities.wheels import Wheels
from saras.geometry import STOP, Disc
from saras.navigation.grid import Grid
from saras.navigation.localiser import Localiser
from saras.navigation.motion import Limits
from saras.navigation.navigator import Navigator
from saras.testing import mock


class Robot:
    """Goes exactly as it is told, on an open floor."""

    def __init__(self, *others):
        grid = Grid(-np.ones((40, 60), np.float32))
        self.where = mock(Localiser, pose=Pose(0.3, 1, 2.0), grid=grid, lost=False, surface=None)
        self.clock, self.wheels = ManualClock(), Wheels()
        limits = Limits(0.1, 0.25, 1.5, 0.5, 4.0)
        self.navigator = Navigator(self.where, limits, self.clock, lambda: list(others))

    def drive(self, run, ticks):
        while run.tick() is Status.RUNNING and (ticks := ticks - 1):
            self.where.pose @= self.wheels.command.travel(0.1)
            self.clock.advance(0.1)
        return run.status


def sightings(age, pose=Pose(1.5, 1)):  # noqa: B008
    return mock(MateSightings, unseen_for=age, latest={0: Glimpse(0.0, pose)})


def test_only_a_fresh_sighting_counts(leaf_trial):
    run = leaf_trial("mate_seen", sightings(0.2), mate=0)
    assert (run.tick(), run["pose"]) == (Status.SUCCESS, Pose(1.5, 1))
    assert leaf_trial("mate_seen", sightings(0.8), mate=0).tick() is Status.FAILURE


def test_the_follower_rests_facing_its_mate_and_fails_when_sight_is_lost(leaf_trial):
    robot, seen = Robot(), sightings(0.1)
    run = leaf_trial("follow_mate", robot.navigator, robot.wheels, seen, mate=0)
    assert robot.drive(run, 80) is Status.RUNNING
    assert robot.where.pose.distance_to(Pose(1.5, 1)) == pytest.approx(0.38, abs=0.03)
    assert abs(robot.where.pose.bearing_to(Pose(1.5, 1))) < 0.15

    seen.latest[0] = Glimpse(0.0, Pose(1.51, 1.01))  # noise is no reason to fidget
    run.tick()
    assert robot.wheels.command == STOP

    seen.unseen_for.return_value = 0.8
    assert (run.tick(), run.reason) == (Status.FAILURE, "the teammate is out of sight")


def test_close_in_stops_short_of_its_goal(leaf_trial):
    robot = Robot()
    run = leaf_trial("close_in", robot.navigator, robot.wheels, goal=[1.5, 1], gap=0.5)
    assert robot.drive(run, 80) is Status.SUCCESS
    assert robot.where.pose.x == pytest.approx(1.0, abs=0.03)


def test_close_in_queues_behind_another_robot(leaf_trial):
    robot = Robot(Disc(1.0, 1, 0.1))
    run = leaf_trial("close_in", robot.navigator, robot.wheels, goal=[2.5, 1])
    assert robot.drive(run, 60) is Status.RUNNING
    assert 0.25 < robot.where.pose.distance_to(Pose(1, 1)) < 0.35


def test_limit_speed(leaf_trial):
    navigator = Robot().navigator
    assert leaf_trial("limit_speed", navigator, speed=0.1).tick() is Status.SUCCESS
    assert leaf_trial("limit_speed", navigator, speed=0).tick() is Status.FAILURE
    assert navigator.limits.speed == 0.1
