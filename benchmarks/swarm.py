"""What a tick of swarm_explore costs against the size of the swarm, in one and the same world."""

import time
from contextlib import closing

from benchmarks.support import print_table
from saras.missions.results import RunSpec
from saras.missions.run import Run

WORLD = "maze:12x12,cell=2,loops=80,blind=0,roles=leader+trooper"
SIZES = 3, 30
TICKS = 200
TURN = 20  # ticks that each swarm takes at a time, so that both meet the same load on the machine


def swarm(robots: int) -> Run:
    world = f"{WORLD},seekers={robots}"
    return Run(RunSpec("swarm_explore", world, camera="geometric", keep_files=False))


def seconds_for(run: Run, ticks: int) -> float:
    """It takes in the trees, the sensors, the messages and the physics."""
    started = time.process_time()
    for _ in range(ticks):
        run.tick()
        run.wait()
    if not run.running:
        raise RuntimeError("the mission ended, so some ticks had nothing to do")
    return time.process_time() - started


if __name__ == "__main__":
    with closing(swarm(SIZES[0])) as first:
        seconds_for(first, TURN)  # compiles and loads
    with closing(swarm(SIZES[0])) as few, closing(swarm(SIZES[1])) as many:
        turns = [(seconds_for(few, TURN), seconds_for(many, TURN)) for _ in range(TICKS // TURN)]
    costs = [1000 * sum(seconds) / TICKS for seconds in zip(*turns, strict=True)]
    print_table(
        ("robots", "CPU ms a tick", "ratio"),
        ((n, f"{ms:.1f}", f"{ms / costs[0]:.1f}") for n, ms in zip(SIZES, costs, strict=True)),
    )
