from dataclasses import replace

import pytest

from benchmarks._tours import PERIOD, MazeTour, generated_tour
from saras.drivers.sim.maze import parse_maze
from saras.geometry import STOP, Pose
from saras.navigation.localiser import Localiser
from saras.navigation.manoeuvres.roaming import roam
from saras.navigation.motion import Limits, Stuck
from saras.navigation.navigator import Navigator
from saras.navigation.slam import Slam

CORRIDOR = "o---o---o---o\n|           |\no---o---o---o\n"


class Driver:
    """Drives a tour by a navigator's commands, and is that navigator's clock."""

    def __init__(self, tour):
        self.tour, self.seconds = tour, 0.0
        localiser = Localiser(Slam(tour.robot.pose))
        self.navigator = Navigator(localiser, Limits(0.1, 0.25, 1.5, 0.5, 4.0), self)

    def now(self):
        return self.seconds

    def drive(self, motion):
        floor = self.tour.maze.floor(0.62)
        for twist in motion:
            scan, self.seconds = self.tour.step(twist), self.seconds + PERIOD
            self.navigator.localiser.move(self.seconds, self.tour.odometry)
            self.navigator.localiser.correct(replace(scan, stamp=self.seconds), ())
            assert floor.fits(self.tour.robot.pose, 0.1)
            assert self.seconds < 120


@pytest.mark.parametrize("seed", range(3))
def test_a_robot_that_has_mapped_one_spot_finds_its_way_back_to_it(seed):
    driver = Driver(tour := generated_tour(4, 3, seed))
    driver.drive([STOP] * 5)
    tour.kidnap()
    driver.drive([STOP] * 5)
    assert driver.navigator.lost
    driver.drive(roam(driver.navigator))
    assert driver.navigator.pose.distance_to(tour.robot.pose) < 0.03


def test_it_gives_up_when_all_is_seen_and_two_places_fit():
    driver = Driver(tour := MazeTour(parse_maze(CORRIDOR), 0))
    tour.robot.pose = Pose(0.31, 0.31)
    driver.drive([STOP] * 5)
    tour.robot.pose = Pose(0.93, 0.31, 1.0)
    driver.drive([STOP] * 5)
    with pytest.raises(Stuck, match="looked everywhere"):
        driver.drive(roam(driver.navigator))
