from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from benchmarks._tours import MazeTour, generated_tour
from saras.drivers.sim.maze import parse_maze
from saras.drivers.sim.scene import Solid
from saras.geometry import STOP, Disc, Pose, Twist
from saras.navigation.planning import CostMap
from saras.navigation.slam import Slam

SYMMETRICAL = """\
o---o---o---o
|           |
o   o---o   o
|           |
o   o---o   o
|           |
o---o---o---o
"""
TWO_DEAD_ENDS = """\
o---o---o---o
|           |
o   o---o   o
|   |   |   |
o---o---o---o
"""


def started(tour, scans=0, **options):
    slam = Slam(tour.robot.pose, **options)
    slam.update(tour.scan(), tour.odometry)
    for scan in islice(tour.explore(), scans):
        slam.update(scan, tour.odometry)
    return slam


def errors(tour, slam, scans=None, *, odometry=True):
    """Metres from the truth at each scan of a tour, or NaN while lost."""
    found = []
    for scan in islice(tour.explore(), scans):
        pose = slam.update(scan, tour.odometry if odometry else None)
        found.append(np.nan if slam.lost else pose.distance_to(tour.robot.pose))
    return np.array(found)


def stand(tour, slam, scans, ignore=()):
    for _ in range(scans):
        slam.update(tour.step(STOP), tour.odometry, ignore)


def obstacles_near(slam, pose, reach):
    return np.count_nonzero(np.hypot(*(slam.surface() - pose[:2]).T) < reach)


@pytest.mark.parametrize("odometry", [True, False])
@pytest.mark.parametrize("seed", range(2))
def test_it_tracks_through_a_maze_with_another_robot_behind(seed, odometry):
    tour = generated_tour(4, 3, seed, towing=True)
    assert errors(tour, started(tour), odometry=odometry).max() < 0.015


def test_thin_walls_are_mapped_where_they_stand_and_do_not_leak():
    tour = generated_tour(4, 3, 2)
    slam = started(tour, None)
    floor = tour.maze.floor(0.62)
    assert max(floor.room_at(x, y) for x, y in slam.surface()) < 0.03
    distances = CostMap(slam.grid, 0.13, surface=slam.surface()).distances_from(slam.pose)
    reached = slam.grid.centres_of(np.argwhere(distances < np.inf))
    assert all(floor.fits(Pose(x, y), 0.11) for x, y in reached)
    assert {(x // 0.62, y // 0.62) for x, y in reached} == set(tour.maze.cells)


def test_a_seed_fixes_the_result():
    assert (
        started(generated_tour(3, 3, 0), 30, seed=5).pose
        == started(generated_tour(3, 3, 0), 30, seed=5).pose
    )


def test_a_robot_leaves_the_map_when_it_moves_or_is_erased_and_ignored():
    tour = generated_tour(3, 3, 0)
    other = Solid("blind", 0.05, tour.robot.pose @ Pose(0.22, 0))
    disc = Disc(*other.pose[:2], 0.08)
    tour.scene.solids.append(other)
    slam = started(tour)
    assert obstacles_near(slam, other.pose, 0.07)
    slam.erase(disc)
    stand(tour, slam, 5, [disc])
    assert not obstacles_near(slam, other.pose, 0.07)
    stand(tour, slam, 5)
    assert obstacles_near(slam, other.pose, 0.07)
    tour.scene.solids.remove(other)
    stand(tour, slam, 10)
    assert not obstacles_near(slam, other.pose, 0.07)


@pytest.mark.parametrize("grip", [0.5, 0.01])
def test_slipping_wheels_do_not_move_the_pose(grip):
    tour = generated_tour(4, 3, 3)
    slam = started(tour, 30)
    tour.grip = grip
    assert errors(tour, slam, 25).max() < 0.015


@pytest.mark.parametrize("blank", [True, False])
def test_odometry_bridges_a_gap_in_the_scans(blank):
    tour = generated_tour(4, 3, 4)
    slam = started(tour, 30)
    for scan in islice(tour.explore(), 25):
        if blank:
            slam.update(replace(scan, ranges=scan.ranges * np.inf), tour.odometry)
    assert errors(tour, slam, 30).max() < 0.015


def test_a_glimpse_over_the_walls_is_neither_mapped_nor_a_kidnapping():
    tour = generated_tour(3, 3, 0)
    slam = started(tour, 60)
    scan, walls = tour.step(STOP), slam.grid.occupied.sum()
    scan.ranges[:90] += 3.0
    slam.update(scan, tour.odometry)
    assert not slam.lost
    assert slam.grid.occupied.sum() == walls


@pytest.mark.parametrize("seed", range(5))
def test_a_kidnapped_robot_stops_mapping_and_finds_itself(seed):
    tour = generated_tour(5, 4, seed, towing=True)
    slam = started(tour, 40 + 40 * seed)
    before = slam.surface()
    tour.kidnap()
    stand(tour, slam, 4)
    assert slam.lost
    assert slam.surface() == pytest.approx(before)
    assert np.nanmax(errors(tour, slam, 300)) < 0.03
    assert not slam.lost


def test_it_stays_lost_rather_than_guess_in_a_symmetrical_maze():
    tour = MazeTour(parse_maze(SYMMETRICAL), 0)
    slam = started(tour, None)
    tour.kidnap()
    assert np.isnan(errors(tour, slam)[4:]).all()


def test_a_jolt_betrays_a_place_that_looks_the_same():
    tour = MazeTour(parse_maze(SYMMETRICAL), 0)
    slam = started(tour, None)
    tour.robot.pose = Pose(1.86, 1.86, np.pi) @ tour.robot.pose @ Pose(0, 0, 0.35)
    slam.update(tour.step(Twist()), tour.odometry)
    assert slam.lost


def test_it_finds_itself_on_a_saved_map_and_leaves_it_unchanged():
    tour = generated_tour(4, 3, 5)
    saved = started(tour, None).grid
    slam = Slam(Pose(0, 0), grid=saved, mapping=False)
    before = slam.grid.log_odds.copy()
    slam.relocalise()
    assert errors(tour, slam, 150)[-50:].max() < 0.04
    assert np.array_equal(slam.grid.log_odds, before)


def test_the_robot_left_behind_tells_the_halves_of_a_symmetrical_maze_apart():
    tour = MazeTour(parse_maze(SYMMETRICAL), 0)
    slam = started(tour, None)
    tour.robot.pose = Pose(0.93, 0.31, 1.0)
    tour.scene.solids.append(Solid("blind", 0.1, Pose(0.31, 0.31)))
    stand(tour, slam, 4, [Disc(0.31, 0.31, 0.15)])
    assert slam.lost
    for scan in tour.drive_to(Pose(1.55, 0.31)):
        slam.update(scan, tour.odometry, [Disc(0.31, 0.31, 0.15)])
    assert not slam.lost
    assert slam.pose.distance_to(tour.robot.pose) < 0.03


def test_a_small_map_is_not_believed_until_the_robot_left_there_is_met():
    tour = MazeTour(parse_maze(TWO_DEAD_ENDS), 0)
    tour.robot.pose, left = Pose(0.31, 0.31), [Disc(0.31, 0.31, 0.15)]
    slam = started(tour)
    stand(tour, slam, 3)
    tour.robot.pose = Pose(1.55, 0.93, 1.0)
    tour.scene.solids.append(Solid("blind", 0.1, Pose(0.31, 0.31)))
    stand(tour, slam, 15, left)
    assert slam.lost
    for scan in tour.drive_to(Pose(0.31, 0.93)):
        slam.update(scan, tour.odometry, left)
    stand(tour, slam, 10, left)
    assert not slam.lost
    assert slam.pose.distance_to(tour.robot.pose) < 0.03
