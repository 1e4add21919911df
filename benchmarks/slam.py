"""SLAM and planning as a mission uses them, on tours of simulated worlds."""

import time
from collections import Counter
from functools import partial
from itertools import islice

import numpy as np

from benchmarks._tours import PERIOD, MapTour, generated_tour
from benchmarks.support import print_table, shared_data
from saras.geometry import Disc, Pose
from saras.navigation.maps import read_map
from saras.navigation.planning import CostMap
from saras.navigation.slam import Slam

FIRST_SEED = 1000
KIDNAPPINGS = 50


def timed(work):
    started = time.process_time()
    return work(), 1000 * (time.process_time() - started)


def planning_times(slam):
    """Milliseconds for a cost map, and for a route to the farthest place on it."""
    costs, building = timed(lambda: CostMap(slam.grid, 0.13, surface=slam.surface()))
    travel = np.nan_to_num(costs.distances_from(slam.pose), posinf=0)
    farthest = Pose(*slam.grid.centres_of(np.argwhere(travel == travel.max())[0]))
    return building, timed(lambda: costs.plan(slam.pose, farthest))[1]


def tracking(name, make_tour, count):
    errors, updates, planning = [], [], []
    for seed in range(FIRST_SEED, FIRST_SEED + count):
        tour = make_tour(seed, towing=True)
        slam = Slam(tour.robot.pose, seed=seed)
        slam.update(tour.scan(), tour.odometry)
        for scan in tour.explore():
            pose, milliseconds = timed(partial(slam.update, scan, tour.odometry))
            errors.append(pose.distance_to(tour.robot.pose))
            updates.append(milliseconds)
        planning.append(planning_times(slam))
    costs = [f"{each:.2f}" for each in (np.median(updates), *np.median(planning, axis=0))]
    return name, count, f"{np.mean(errors):.3f}", f"{max(errors):.3f}", *costs


def kidnap(tour):
    """How it ends, and after how many seconds. The towed robot is known, as in a rescue."""

    def update(scan):
        others = [Disc(*solid.pose[:2], 0.15) for solid in tour.scene.solids[1:]]
        slam.update(scan, tour.odometry, others)

    slam, noticed = Slam(tour.robot.pose), False
    update(tour.scan())
    for scan in islice(tour.explore(), int(tour.random.integers(20, 300))):
        update(scan)
    tour.kidnap()
    for count, scan in enumerate(tour.explore(), 1):
        if all(tour.robot.pose.distance_to(other.pose) > 0.25 for other in tour.scene.solids[1:]):
            update(scan)  # or else the rails have run through the other robot
            noticed |= slam.lost
            if noticed and not slam.lost:
                right = slam.pose.distance_to(tour.robot.pose) < 0.06
                return "found" if right else "wrong", count * PERIOD
    return "lost" if noticed else "unnoticed", None


def kidnappings(columns, rows):
    seeds = range(FIRST_SEED, FIRST_SEED + KIDNAPPINGS)
    results = [kidnap(generated_tour(columns, rows, seed, towing=True)) for seed in seeds]
    endings = Counter(ending for ending, _ in results)
    seconds = np.median([seconds for ending, seconds in results if ending == "found"])
    counts = [endings[ending] for ending in ("found", "lost", "wrong", "unnoticed")]
    return f"{columns}x{rows}", *counts, f"{seconds:.0f}"


if __name__ == "__main__":
    sizes = (3, 3, 5), (5, 4, 5), (16, 16, 1)
    worlds = [(f"{x}x{y} maze", partial(generated_tour, x, y), count) for x, y, count in sizes]
    if data := shared_data():
        for name in ("maze1", "tb3_sandbox", "depot"):
            worlds.append((name, partial(MapTour, read_map(data / f"ros_maps/{name}.yaml")), 1))
    header = "world", "tours", "mean error (m)", "worst (m)", "update (ms)", "cost map (ms)"
    print_table((*header, "longest route (ms)"), (tracking(*world) for world in worlds))
    print()
    header = "maze", "found", "still lost", "wrong place", "unnoticed", "median time (s)"
    print_table(header, (kidnappings(*size) for size in ((3, 3), (5, 4))))
