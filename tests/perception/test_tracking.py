import math

import numpy as np
import pytest

from saras.geometry import ORIGIN, Pose
from saras.perception.observations import Sighting
from saras.perception.outline import find_outline, seen_through
from saras.perception.tracking import Track


def sighting(stamp, pose, ambiguous=False):
    return Sighting(stamp, pose, np.eye(3) * 0.01**2, ambiguous, (0,))


def track_at(pose):
    track = Track()
    assert track.sight(sighting(0.0, pose), ORIGIN, 0.0)
    return track


def test_a_sighting_is_chained_through_the_observer():
    track = Track()
    track.sight(sighting(0.0, Pose(0.5, 0, 1.0)), Pose(1, 1, math.pi / 2), 0.0)
    assert track.pose == pytest.approx((1, 1.5, 1 + math.pi / 2))
    assert track.heading_known


def test_stale_and_repeated_sightings_are_rejected():
    track = track_at(Pose(0.5, 0))
    assert not track.sight(sighting(0.0, Pose(0.5, 0)), ORIGIN, 0.1)
    assert not track.sight(sighting(1.0, Pose(0.5, 0)), ORIGIN, 2.0)
    assert track.sighted_at == 0.0


def test_a_late_sighting_leaves_a_newer_scan_standing():
    track = track_at(Pose(0.5, 0))
    assert track.confirm(1.0, Pose(0.5, 0))
    assert track.sight(sighting(0.6, Pose(0.5, 0)), ORIGIN, 1.0)
    assert (track.sighted_at, track.confirmed_at) == (0.6, 1.0)


def test_an_ambiguous_sighting_gives_a_position_and_no_heading():
    fresh = Track()
    assert fresh.sight(sighting(0.0, Pose(2, 0, 1), ambiguous=True), ORIGIN, 0.0)
    assert not fresh.heading_known
    known = track_at(Pose(2, 0, 0))
    assert known.sight(sighting(0.2, Pose(2, 0, 1), ambiguous=True), ORIGIN, 0.2)
    assert known.pose.theta == pytest.approx(0)


def test_a_jump_is_believed_only_when_it_is_repeated():
    track = track_at(Pose(0.5, 0))
    assert not track.sight(sighting(0.2, Pose(1.5, 0)), ORIGIN, 0.2)
    assert track.pose.x == pytest.approx(0.5)
    assert track.sight(sighting(0.4, Pose(1.5, 0)), ORIGIN, 0.4)
    assert track.pose.x == pytest.approx(1.5)


def test_odometry_moves_the_track_and_wears_away_its_heading():
    track = track_at(Pose(0, 0, math.pi / 2))
    track.advance(Pose(1.0, 0))
    assert track.pose[:2] == pytest.approx((0, 1))
    assert not track.heading_known


def near_side_of(centre, radius):
    angles = np.linspace(2.0, 4.3, 25)
    return np.column_stack((centre.x + radius * np.cos(angles), centre.y + radius * np.sin(angles)))


def test_an_outline_gives_the_centre_of_a_round_robot():
    found = find_outline(near_side_of(Pose(0.5, 0.0), 0.1), Pose(0.52, 0.02), 0.1)
    assert found[:2] == pytest.approx((0.5, 0.0), abs=0.003)


def test_a_wall_behind_the_place_shows_that_it_is_empty():
    wall = np.column_stack((np.full(60, 1.0), np.linspace(-0.5, 0.5, 60)))
    assert find_outline(wall, Pose(0.5, 0), 0.1) is None
    assert seen_through(wall, Pose(0.5, 0), 0.1)
    assert not seen_through(wall, Pose(1.5, 0), 0.1)
