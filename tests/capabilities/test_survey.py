import math

import numpy as np
import pytest

from saras.capabilities.survey import Survey
from saras.capabilities.team import Team
from saras.drivers.protocols import Badge
from saras.drivers.robot import CameraSpec
from saras.drivers.sim.radio import Radio
from saras.geometry import ORIGIN, Mount, Pose
from saras.navigation.localiser import Localiser
from saras.navigation.scan import Scan
from saras.navigation.slam import Slam
from saras.perception.observations import View
from saras.trees import ManualClock

ANGLES = np.linspace(-math.pi, math.pi, 360, endpoint=False)
CAMERA = CameraSpec(mount=Mount(yaw=math.pi / 2), field_of_view=math.radians(60))


class Drone:
    """It stands in a round room of radius 2 m, and its camera looks left."""

    def __init__(self, number, pose, radio, clock):
        self.localiser, self.view = Localiser(Slam(pose)), None
        self.localiser.move(0.0, ORIGIN)
        self.team = Team(Badge(number, f"d{number}", "d", 2), radio.ends[number], 0.15, clock)
        self.survey = Survey(self.localiser, self.team, CAMERA, lambda: self.view)

    def tick(self, view, scanned_at=None):
        stamp = view.stamp if scanned_at is None else scanned_at
        self.view, self.localiser.scan = view, Scan(stamp, np.full(360, 2.0), ANGLES, 0.1, 9.0)
        self.team.listen()
        self.survey.sense()
        self.team.speak(self.localiser.pose)

    def points(self, state):
        grid = self.localiser.grid
        return grid.centres_of(np.argwhere(getattr(grid, state)))


@pytest.fixture
def drones():
    clock = ManualClock()
    radio = Radio(clock.now, np.random.default_rng(0))
    return Drone(0, ORIGIN, radio, clock), Drone(1, Pose(0, 2.15), radio, clock)


def test_a_dark_frame_maps_nothing_and_nor_does_one_without_a_fresh_scan(drones):
    drones[0].tick(View(0.0, (), usable=False))
    drones[0].tick(View(0.5, ()), scanned_at=0.0)
    assert not drones[0].localiser.grid.log_odds.any()


def test_what_one_camera_covers_reaches_the_others_map(drones):
    one, other = drones
    one.tick(View(1.0, ()))
    other.tick(View(1.0, (), usable=False))
    free = other.points("free")
    assert len(free) * 0.01 == pytest.approx(math.pi * 4 / 6, rel=0.1)
    assert (abs(free[:, 0]) < 0.6 * free[:, 1] + 0.15).all()


def test_a_teammate_that_was_mapped_unheard_is_erased_once_heard(drones):
    one, other = drones
    one.tick(View(0.0, ()))
    assert other.localiser.pose.distances_to(one.points("occupied")).min() < 0.2
    other.tick(View(0.0, ()))
    one.tick(View(0.2, ()))
    assert other.localiser.pose.distances_to(one.points("occupied")).min() > 0.35
