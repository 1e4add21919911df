"""The foragers' leaves, each alone among mocks."""

import math

import numpy as np
import pytest

from saras import ManualClock, Status
from saras.capabilities.compass import Compass
from saras.capabilities.ground_tags import GroundTags
from saras.capabilities.prospects import Prospects
from saras.capabilities.random_walk import RandomWalk
from saras.capabilities.scoop import Scoop
from saras.drivers.devices import Field, ScoopDriver
from saras.drivers.site import Site
from saras.geometry import Pose, Twist
from saras.navigation.motion import Limits
from saras.navigation.scan import Scan
from saras.testing import mock

SITE = Site(Pose(0, 0), Pose(10, 10), Pose(5, 5), 0.5, {}, range(3))
HERE = Pose(1, 5, 0)


def test_locate_nest(leaf_trial):
    trial = leaf_trial("locate_nest", SITE)
    assert (trial.tick(), trial["nest"], trial["radius"]) == (Status.SUCCESS, Pose(5, 5), 0.5)


@pytest.mark.parametrize(("ago", "status"), [(2, Status.SUCCESS), (4, Status.FAILURE)])
def test_nest_seen(leaf_trial, ago, status):
    assert leaf_trial("nest_seen", mock(GroundTags, nest_unseen_for=ago), within=3).tick() is status


def test_resource_in_sight(leaf_trial):
    assert leaf_trial("resource_in_sight", mock(GroundTags, nearest=None)).tick() is Status.FAILURE
    trial = leaf_trial("resource_in_sight", mock(GroundTags, nearest=HERE))
    assert (trial.tick(), trial["place"]) == (Status.SUCCESS, HERE)


def test_pick_prospect(leaf_trial):
    prospects = mock(Prospects, choose=Pose(3, 4))
    trial = leaf_trial("pick_prospect", prospects, mock("Navigator", pose=HERE))
    assert (trial.tick(), trial["goal"]) == (Status.SUCCESS, Pose(3, 4))
    prospects.choose.assert_called_once_with(HERE, 0.8)


def test_note_empty(leaf_trial):
    prospects = mock(Prospects)
    assert leaf_trial("note_empty", prospects, place=HERE).tick() is Status.SUCCESS
    prospects.note_empty.assert_called_once_with(HERE)


@pytest.mark.parametrize(("load", "status"), [(0, Status.SUCCESS), (None, Status.FAILURE)])
def test_scoop_up_makes_one_stroke(leaf_trial, load, status):
    driver = mock(ScoopDriver, load=None, strokes=4)
    trial = leaf_trial("scoop_up", scoop := Scoop(driver))
    assert trial.tick(3) is Status.RUNNING
    scoop.act()
    driver.work.assert_called_with("lift")
    driver.load.return_value, driver.strokes.return_value = load, 5
    assert trial.tick() is status
    scoop.act()
    driver.work.assert_called_with(None)


def test_tip_out_goes_on_until_the_scoop_is_empty(leaf_trial):
    driver = mock(ScoopDriver, load=7)
    trial = leaf_trial("tip_out", Scoop(driver))
    assert (trial.tick(), trial.commands[-1].arguments) == (Status.RUNNING, ("tip",))
    driver.load.return_value = None
    assert trial.tick() is Status.SUCCESS


def test_random_goals_lie_within_bounds_and_fail_if_none_can(leaf_trial):
    using = RandomWalk(SITE, np.random.default_rng(0)), mock("Navigator", pose=Pose(1, 5, math.pi))
    trial = leaf_trial("pick_random_goal", *using, length=2.0)
    for _ in range(20):
        assert trial.tick() is Status.SUCCESS
        assert trial["goal"].x >= 0.3
        assert trial["goal"].distance_to(HERE) == pytest.approx(2)
    trial["length"] = 30.0
    assert (trial.tick(), trial.reason) == (Status.FAILURE, "no step of 30 m stays within bounds")


def turning(compass, readings):
    def turn_by(angle, rate):
        for compass.reading in readings:
            yield Twist(0, rate)

    return mock("Navigator", turn_by=turn_by)


def test_the_hard_iron_offset_is_the_middle_of_the_circle(leaf_trial):
    compass, angles = mock(Compass), np.linspace(0, 1.25 * math.tau, 100)
    readings = [Field(30 + 20 * math.cos(a), -8 + 20 * math.sin(a)) for a in angles]
    trial = leaf_trial("measure_hard_iron", compass, turning(compass, readings))
    assert trial.run() is Status.SUCCESS
    assert trial["offset"] == pytest.approx((30, -8), abs=0.02)


def test_a_silent_magnetometer_is_not_calibrated(leaf_trial):
    compass = mock(Compass)
    trial = leaf_trial("measure_hard_iron", compass, turning(compass, [None] * 50))
    assert trial.run() is Status.FAILURE
    assert "only 0 readings" in trial.reason


def test_steer_by_compass(leaf_trial):
    compass = mock(Compass, offset=None)
    assert leaf_trial("steer_by_compass", compass, offset=Field(1, 2)).tick() is Status.SUCCESS
    assert compass.offset == (1, 2)


def heading_for(leaf_trial, goal, ranges, **ports):
    """The robot never moves. Its lidar has a ray every 10 degrees, the first straight ahead."""
    scan = Scan(0.0, np.array(ranges), np.radians(np.arange(0, 360, 10)), 0.1, 30)
    localiser = mock("Localiser", pose=HERE, scan=scan, pose_at=lambda _: HERE)
    limits, clock = Limits(0.1, 0.25, 1.5, 0.5, 4.0), ManualClock()
    navigator = mock("Navigator", localiser=localiser, limits=limits, clock=clock)
    trial = leaf_trial("head_for", navigator, goal=goal, **ports)
    trial.tick()
    return trial, clock, trial.commands[-1].arguments[0]


def test_head_for_swerves_to_the_right_of_what_is_ahead(leaf_trial):
    *_, clear = heading_for(leaf_trial, Pose(4, 5), [9.0] * 36)
    *_, swerving = heading_for(leaf_trial, Pose(4, 5), [0.6] + [9.0] * 35)
    assert clear == Twist(0.25, 0.0)
    assert swerving.angular < 0 < swerving.linear < 0.25


def test_head_for_brakes_only_if_asked(leaf_trial):
    braking, passing = (
        heading_for(leaf_trial, Pose(1.52, 5), [9.0] * 36, tolerance=0.5, brake=brake)[2]
        for brake in (True, False)
    )
    assert braking.linear < 0.15 < passing.linear == 0.25


def test_head_for_stands_still_and_fails_when_hemmed_in(leaf_trial):
    trial, clock, twist = heading_for(leaf_trial, Pose(4, 5), [0.3] * 36)
    clock.advance(5)
    assert (twist.linear, trial.tick()) == (0, Status.FAILURE)
    assert trial.reason == "something blocks the way to (4.00, 5.00)"
