import numpy as np
import pytest

from benchmarks._slam_rows import numpy_scores
from benchmarks._tours import generated_tour
from saras.geometry import ORIGIN, Pose
from saras.navigation.slam.particles import ParticleFilter
from saras.navigation.slam.patches import Sweep
from saras.navigation.slam.surface_map import SurfaceMap


def spread_after(step):
    cloud = ParticleFilter(ORIGIN, 2000, np.random.default_rng(0))
    cloud.move(step)
    assert cloud.poses.mean(axis=0) == pytest.approx(step, abs=0.005)
    return cloud.poses.std(axis=0)


def test_reversing_scatters_no_more_than_driving_forwards():
    assert spread_after(Pose(-0.1, 0)) == pytest.approx(spread_after(Pose(0.1, 0)), rel=0.05)


def test_a_scan_picks_the_particles_that_plain_numpy_would():
    tour, random = generated_tour(3, 3, 0), np.random.default_rng(0)
    truth, scan = tour.robot.pose, tour.scan()
    surfaces = SurfaceMap.around(truth, 0.05)
    surfaces.draw(Sweep.of(scan, 25.0), truth)
    cloud = ParticleFilter(truth, 300, random)
    cloud.poses += random.normal(0.04, 0.06, (300, 3))
    best = cloud.poses[np.argsort(numpy_scores(cloud.poses, surfaces, scan.points))[-6:]]
    spread = cloud.poses.std(axis=0)
    estimate = cloud.correct(surfaces, scan.points)
    assert estimate[:2] == pytest.approx(best.mean(axis=0)[:2])
    assert estimate.distance_to(truth) < 0.025
    assert (cloud.poses.std(axis=0) < 0.7 * spread).all()
