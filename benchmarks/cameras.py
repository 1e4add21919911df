"""What the rendered camera reads, what a frame costs and, with --plot, how far off poses are."""

import math
import resource
import sys
import time
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks._camera_bench import Bench
from benchmarks.support import print_table
from saras.perception.locating import locate

RANGES = (0.22, 0.26, 0.35, 0.5, 1.0, 1.4, 1.8, 2.5, 3.2, 4.0)
CONDITIONS = ((0, 0), (10, 0), (20, 0), (25, 0), (0, 0.5), (0, 1.0), (0, 1.5))
PLOT = Path(__file__).parents[1] / "docs" / "images" / "tag_error.png"


def reach(bench):
    for distance in RANGES:
        surveys = (
            bench.survey(distance, 40, math.radians(bearing), turning)
            for bearing, turning in CONDITIONS
        )
        yield distance, *(f"{100 * survey.found:.0f}" for survey in surveys)


def cost(kind, mazes=10, frames_each=100):
    """CPU milliseconds to capture a frame in a maze, to read it, and to locate the Blind bot."""
    bench, spent = Bench(kind), []
    for _ in bench.tour_mazes(mazes, frames_each):
        bench.stamp += 0.2
        clock = [time.process_time()]
        bench.sensor.capture(bench.stamp)
        clock.append(time.process_time())
        view = bench.sensor.view()
        clock.append(time.process_time())
        locate(view, bench.sensor.model(), bench.robot.camera.mount, bench.blind.tags)
        spent.append(np.diff([*clock, time.process_time()]))
    means = 1000 * np.mean(spent[frames_each:], axis=0)  # the first frames load compiled code
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return kind, *(f"{mean:.2f}" for mean in (*means, means.sum())), f"{peak:.0f}"


def plot(path):
    """Error against range, over all headings."""
    bench, ranges = Bench("rendered"), np.geomspace(0.26, 3.2, 14)
    surveys = [bench.survey(distance, 180) for distance in ranges]
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    panels = {
        "position error (mm)": [1000 * survey.position for survey in surveys],
        "heading error (degrees)": [survey.heading for survey in surveys],
    }
    for axes, (label, errors) in zip(figure.subplots(1, 2), panels.items(), strict=True):
        low, high = np.transpose([np.percentile(at_range, (5, 95)) for at_range in errors])
        axes.fill_between(ranges, low, high, alpha=0.2, label="5th to 95th percentile")
        axes.plot(ranges, [at_range.mean() for at_range in errors], "o-", ms=4, label="mean")
        axes.set(xlabel="range, centre to centre (m)", ylabel=label, yscale="log", xlim=(0, None))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
    axes.plot(0.5, 2.2, "k*", ms=9, label="published mean, real camera")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, dpi=100)


def tables():
    steps = (f"{step} (ms)" for step in ("capture", "detect", "locate", "together"))
    print_table(("camera", *steps, "process (MB)"), map(cost, ("geometric", "rendered")))
    print("\nFrames that give a sighting (%), by bearing at rest, and by turn rate dead ahead.\n")
    names = (f"{turning} rad/s" if turning else f"{side} deg" for side, turning in CONDITIONS)
    print_table(("range (m)", *names), reach(Bench("rendered")))


if __name__ == "__main__":
    if "--plot" in sys.argv:
        plot(PLOT)
    else:
        tables()
