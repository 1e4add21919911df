import numpy as np
import pytest

from saras.capabilities.traffic import Traffic
from saras.geometry import Disc, Pose
from saras.navigation.following import Path
from saras.navigation.manoeuvres.right_of_way import gap_to, stretch_ahead
from saras.navigation.motion import Limits
from saras.navigation.navigator import Navigator
from saras.testing import mock

ROAD = Path(np.array([[0.0, 0.0], [3.0, 0.0]]))


@pytest.fixture
def street(trio):
    """Robot 0 drives along the x axis, on which robot 1 stands. Robot 2 is far off."""
    trio.poses = [Pose(0, 0), Pose(0.7, 0), Pose(1, 2)]
    limits = Limits(0.1, 0.25, 1.5, 0.5, 4.0)
    navigators = [
        mock(Navigator, pose=pose, paths=(), clock=trio.clock, limits=limits) for pose in trio.poses
    ]
    navigators[0].paths = (ROAD,)
    traffic = [Traffic(*pair) for pair in zip(trio.teams, navigators, strict=True)]

    def tick(times):
        for _ in range(times):
            for one in traffic:
                one.sense()
            trio.tick()

    tick(4)
    return traffic, tick


def test_the_one_in_front_makes_way_while_the_other_waits(street):
    (driver, bystander, far_off), _ = street
    assert [one.in_the_way for one in (driver, bystander, far_off)] == [False, True, False]
    assert (driver.awaited(), driver.discs()) == ("rover1", [])
    assert sum(disc.y == 0 and disc.x > 0 for disc in far_off.discs()) > 5


def test_priority_beats_number(street):
    (driver, bystander, _), tick = street
    bystander.priority = 1
    tick(4)
    assert (bystander.in_the_way, driver.awaited()) == (False, None)
    assert driver.discs() == [Disc(0.7, 0, 0.1)]


def test_one_that_stays_in_the_way_is_planned_round(street):
    (driver, _, _), tick = street
    tick(20)
    assert (driver.awaited(), driver.discs()) == (None, [Disc(0.7, 0, 0.1)])


def test_a_robot_waits_a_while_for_a_silent_neighbour(street, trio):
    (_, bystander, _), tick = street
    trio.radio.ends[0].on = False
    tick(10)
    assert bystander.awaited() == "rover0"
    tick(120)
    assert bystander.awaited() is None


def test_a_stretch_takes_in_the_robot_in_tow():
    here, between = Pose(1, 0), Pose(0.7, 0)
    assert gap_to(stretch_ahead([ROAD], here, 1.0), between) > 0.35
    assert gap_to(stretch_ahead([ROAD, ROAD], here, 1.0), between) < 0.1
