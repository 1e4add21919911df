"""What a rescue costs against the size of its world: speed, the time of a cycle, and memory.

Each row is measured in a process of its own, after one short run that loads the compiled code. A
cycle is the CPU time of sensing (tag detection included), estimating, deciding and acting.
"""

import multiprocessing
import resource
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.support import print_table, shared_data
from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.missions.runner import Observer, run_mission

FIRST_SEED = 5000


class CycleTimer(Observer):
    def __init__(self) -> None:
        self.seconds: list[float] = []
        self.cells = 0

    def started(self, run: Run) -> None:
        tick = run.tick

        def timed() -> None:
            began = time.process_time()
            tick()
            self.seconds.append(time.process_time() - began)

        run.tick = timed

    def finished(self, run: Run, result: object) -> None:
        self.cells = max(self.cells, run.seekers[0].localiser.grid.log_odds.size)


def measure(world: str, camera: str, seeds: int) -> list[object]:
    run_mission(RunSpec("rescue", "ring", camera=camera))
    timer, began = CycleTimer(), time.process_time()
    results = [
        run_mission(RunSpec("rescue", world, seed=seed, camera=camera), [timer])
        for seed in range(FIRST_SEED, FIRST_SEED + seeds)
    ]
    simulated = sum(result.sim_time for result in results)
    milliseconds = 1000 * np.array(timer.seconds)
    return [
        Path(world).stem,
        camera,
        f"{sum(result.success for result in results)} of {seeds}",
        f"{simulated / seeds:.0f} s",
        f"{timer.cells:,}",
        f"{simulated / (time.process_time() - began):.0f}",
        f"{milliseconds.mean():.1f} ms",
        f"{np.percentile(milliseconds, 99):.1f} ms",
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB",
    ]


def rows() -> Iterator[list[object]]:
    cases = [("maze:4x3", "rendered", 10), ("maze:4x3", "geometric", 50)]
    cases.append(("maze:8x8", "geometric", 4))
    if data := shared_data():
        for name in ("maze1", "tb3_sandbox"):
            cases.append((str(data / "ros_maps" / f"{name}.yaml"), "geometric", 4))
        for path in sorted((data / "micromouse").glob("*.txt")):
            cases.append((str(path), "geometric", 1))
    for case in cases:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            yield pool.apply(measure, case)


if __name__ == "__main__":
    header = "world", "camera", "rescued", "mean time", "map cells", "times real time"
    print_table((*header, "mean cycle", "99th percentile", "peak memory"), rows())
