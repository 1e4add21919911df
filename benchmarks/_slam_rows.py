"""SLAM's rows in the table of results on real data."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks._tours import generated_tour
from benchmarks._trajectories import errors_after_alignment, errors_from_the_start, relation_errors
from saras.drivers.logs.lcm_log import read_events
from saras.drivers.logs.recording import poses_at
from saras.drivers.mbot.messages import decode_pose
from saras.geometry import Pose
from saras.navigation.slam import particles
from saras.navigation.slam.patches import Sweep
from saras.navigation.slam.surface_map import SurfaceMap

_CAPTURE_LAG = 0.12  # seconds, as the data's notes give it
_UPDATES = 500


def run_slam(log, *options):
    """The command's rows of (t, x, y, theta), and what it used of the machine."""
    with TemporaryDirectory() as folder:
        poses, saved = Path(folder, "poses.txt"), Path(folder, "map.yaml")
        words = [sys.executable, "-m", "saras", "slam", log, "--poses", poses, "--map", saved]
        child = subprocess.Popen(
            [*words, *options], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, child.returncode, usage = os.wait4(child.pid, 0)
        return np.loadtxt(poses), usage


def errors_against_capture(log, stamps, poses):
    captured = [decode_pose(data) for name, data in read_events(log, []) if name == "TRUE_POSE"]
    truth = poses_at(np.add(stamps, _CAPTURE_LAG), captured)
    return errors_from_the_start(np.array(poses), np.array(truth))


def _square_rows(log):
    def errors(*options):
        rows, _ = run_slam(log, *options)
        return errors_against_capture(log, rows[:, 0], rows[:, 1:])

    plain, published = errors(), "0.025 m (published, on other logs: 0.046 to 0.056)"
    yield "drive_square: mean error", f"{plain.mean():.3f} m", published
    yield "drive_square: error at the end", f"{plain[-1]:.3f} m", "0.02 m"
    for how, option in (("without odometry", "--no-odometry"), ("in one pass", "--no-loops")):
        target = "0.05 m" if option == "--no-odometry" else "0.025 m"
        yield f"drive_square {how}: mean error", f"{errors(option).mean():.3f} m", target


def _intel_rows(folder):
    rows, usage = run_slam(folder / "intel_raw_odom.clf")
    errors = errors_after_alignment(rows[:, 1:], np.loadtxt(folder / "intel_reference.txt")[:, 1:])
    relations = relation_errors(rows[:, 0], rows[:, 1:], np.loadtxt(folder / "intel.relations"))
    yield "Intel: RMS from the reference", f"{np.sqrt(np.mean(errors**2)):.3f} m", "0.30 m"
    yield f"Intel: mean error on {len(relations)} relations", f"{relations.mean():.3f} m", "0.05 m"
    yield "Intel: CPU time", f"{usage.ru_utime + usage.ru_stime:.0f} s", "under 60 s"
    yield "Intel: peak memory", f"{usage.ru_maxrss / 1024:.0f} MB", "under 1 GB"


def numpy_scores(poses, surfaces, points):
    """The filter's sensor model, in plain vectorised numpy."""
    cos, sin = np.cos(poses[:, 2:]), np.sin(poses[:, 2:])
    xs = poses[:, :1] + cos * points[:, 0] - sin * points[:, 1] - surfaces.grid.origin.x
    ys = poses[:, 1:2] + sin * points[:, 0] + cos * points[:, 1] - surfaces.grid.origin.y
    field = surfaces.cells.nearness
    rows = np.clip((ys / surfaces.resolution).astype(int), 0, field.shape[0] - 1)
    columns = np.clip((xs / surfaces.resolution).astype(int), 0, field.shape[1] - 1)
    return field[rows, columns].mean(axis=1)


def _numpy_update(poses, step, surfaces, points, random):
    """Move, weigh, take the best few and resample, as the filter does."""
    first, run, second = random.normal(step, 0.005, poses.shape).T
    heading = poses[:, 2] + first
    poses = poses + np.column_stack((run * np.cos(heading), run * np.sin(heading), first + second))
    scores = numpy_scores(poses, surfaces, points)
    best = poses[np.argsort(scores)[-round(particles.BEST_SHARE * len(poses)) :]].mean(axis=0)
    ladder = np.cumsum(np.exp(particles.SHARPNESS * scores))
    rungs = (np.arange(len(poses)) + random.random()) * ladder[-1] / len(poses)
    return poses[np.searchsorted(ladder, rungs)], best


def _filter_row():
    tour, random = generated_tour(5, 4, 0), np.random.default_rng(0)
    surfaces = SurfaceMap.around(tour.robot.pose, 0.05)
    for scan in tour.explore():
        surfaces.draw(Sweep.of(scan, 25.0), tour.robot.pose)
    points = np.resize(scan.points, (360, 2))  # a few rays bring no return
    cloud = particles.ParticleFilter(tour.robot.pose, 300, random)
    poses, ours, theirs = cloud.poses.copy(), [], []
    for update in range(_UPDATES):
        step = Pose(0.02 * (-1) ** update, 0.0)
        started = time.process_time()
        cloud.move(step)
        cloud.correct(surfaces, points)
        halfway = time.process_time()
        poses, _ = _numpy_update(poses, (0.0, step.x, 0.0), surfaces, points, random)
        ours.append(halfway - started)
        theirs.append(time.process_time() - halfway)
    fast, slow = 1000 * np.median(ours), 1000 * np.median(theirs)
    measured = f"{slow / fast:.1f} x ({fast:.2f} ms against {slow:.2f})"
    return (
        "Filter of 300 particles and 360 rays: speed against numpy",
        measured,
        "at least 5 x",
    )


def rows(data):
    yield from _square_rows(data / "botlab" / "logs" / "drive_square_no_slam.log")
    yield from _intel_rows(data / "carmen")
    yield _filter_row()
