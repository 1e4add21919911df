"""How often the rescue succeeds, on seeds that it was not tuned on. It takes up to an hour.

Words on the command line choose the rows whose names hold them.
"""

import multiprocessing
import random
import statistics
import sys
from collections import Counter
from dataclasses import replace

from benchmarks.support import print_table
from saras.missions.results import Result, RunSpec
from saras.missions.runner import run_mission
from saras.missions.world_source import open_world

FIRST_SEED = 20_000
SMALL = ("maze:3x3", "maze:4x3")
SOLVABLE = ("blackout", "carried_off", "hairpins", "long_way", "next_door", "ring")
CARRIED_OFF = "maze:5x4,faults=move_blind"
OTHER_FAULTS = "maze:4x3,faults=lidar_dropout+wheel_slip+glare+link_slow+link_lossy"


def runs(worlds: tuple[str, ...], seeds: int, *settings: str, **options: str) -> list[RunSpec]:
    spec = RunSpec("rescue", camera="geometric", settings=settings, time_limit=1200)
    numbers = iter(range(FIRST_SEED, FIRST_SEED + seeds * len(worlds)))
    return [
        replace(spec, world=world, seed=next(numbers), **options)
        for world in worlds
        for _ in range(seeds)
    ]


def with_drawn_berths(spec: RunSpec) -> RunSpec:
    """Each Blind bot is wanted in the middle of some cell of a 4x3 maze, where none starts."""
    blind = open_world(str(spec.world), spec.seed).blind
    cells = [[round(0.31 + 0.62 * n, 2) for n in divmod(cell, 3)] for cell in range(12)]
    empty = [[x, y] for x, y in cells if all(abs(x - b.x) + abs(y - b.y) > 0.4 for b in blind)]
    return replace(spec, settings=(f"berths={random.Random(spec.seed).sample(empty, len(blind))}",))


def cases() -> dict[str, list[RunSpec]]:
    return {
        "six shipped worlds, rendered": runs(SOLVABLE, 5, camera="rendered"),
        "nobody and walled_in, rendered": runs(("nobody", "walled_in"), 5, camera="rendered"),
        "3x3 and 4x3, rendered": runs(SMALL, 50, camera="rendered"),
        "3x3 and 4x3, geometric": runs(SMALL, 500),
        "5x4, blackout and outage": runs(("maze:5x4,faults=camera_blackout+link_down",), 200),
        "5x4, kidnapped": runs(("maze:5x4,faults=move_seeker",), 200),
        "5x4, carried off, lost_areas": runs((CARRIED_OFF,), 200),
        "5x4, carried off, last_known": runs((CARRIED_OFF,), 200, "retrieval=last_known"),
        "4x3, five other faults at once": runs((OTHER_FAULTS,), 50),
        "4x3, exploring first": runs(("maze:4x3",), 30, "explore_first=true"),
        "4x3, eight tags": runs(("maze:4x3",), 30, robot="eight_tags"),
        "4x3, a separate destination": [*map(with_drawn_berths, runs(("maze:4x3",), 50))],
        "4x3, two Blind bots": [*map(with_drawn_berths, runs(("maze:4x3,blind=2",), 50))],
    }


def row(name: str, results: list[Result]) -> list[object]:
    for result in results:
        if not result.success:
            spec, verdict = result.spec, result.verdict
            print(spec.world, spec.seed, result.reason, verdict.reason, sep=" | ", file=sys.stderr)
    lost = [result.states for result in results if "retrieving" in result.states]
    retrieved = sum(states[states.index("retrieving") + 1] != "exploring_map" for states in lost)
    outcomes = Counter(result.outcome for result in results if not result.success)
    return [
        name,
        f"{sum(result.success for result in results)} of {len(results)}",
        ", ".join(f"{count} {outcome}" for outcome, count in outcomes.items()),
        sum(bool(result.verdict.contacts) for result in results),
        sum(result.claimed and not result.success for result in results),
        f"{statistics.median(result.sim_time for result in results):.0f} s",
        f"{statistics.mean(result.sim_time for result in results):.0f} s",
        f"{retrieved} of {len(lost)}",
    ]


if __name__ == "__main__":
    words = sys.argv[1:] or [""]
    chosen = {name: specs for name, specs in cases().items() if any(w in name for w in words)}
    header = "case", "rescued", "otherwise", "contacts", "false claims", "median", "mean"
    with multiprocessing.get_context("spawn").Pool() as pool:
        rows = (row(name, pool.map(run_mission, specs, 2)) for name, specs in chosen.items())
        print_table((*header, "retrieved without exploring"), rows)
