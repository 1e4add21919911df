"""The seven missions besides the rescue, each under `saras batch`. It takes up to an hour.

Words on the command line choose the rows whose arguments hold them.
"""

import json
import statistics
import subprocess
import sys
from collections.abc import Iterator

from benchmarks.support import print_table

COMMON = "--seeds 1000-1019 --camera geometric"
HALL = "maze:6x6,cell=2,loops=15,blind=0"
OTHER_FIELDS = "field_power_law", "field_uniform", "field_of_six"
BASELINE = " --set strategy=random_walk"
CASES = [
    "explore",
    "laps",
    "fetch_blocks",
    "fetch_blocks --world block_arena",
    "fetch_blocks --world maze:4x3,blind=0,blocks=3",
    "follow_leader",
    "follow_leader --world dark_rooms",
    "rescue_team",
    "swarm_explore",
    f"swarm_explore --world {HALL},roles=leader",
    f"swarm_explore --world {HALL},seekers=3,roles=leader+trooper,faults=disable",
    "swarm_explore --world u_trap",
    "forage",
    "forage" + BASELINE,
    *(
        f"forage --world {field} --seeds 1000-1003{search}"
        for field in OTHER_FIELDS
        for search in ("", BASELINE)
    ),
]


def batch(case: str) -> dict:
    command = [sys.executable, "-m", "saras", "batch", *f"{COMMON} {case} --json".split()]
    done = subprocess.run(command, capture_output=True, text=True)
    if not done.stdout:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def spread(values: list[float]) -> str:
    return f"{statistics.mean(values):.4g} ({min(values):.4g} to {max(values):.4g})"


def rows(words: list[str]) -> Iterator[list[object]]:
    for case in (case for case in CASES if any(word in case for word in words)):
        report = batch(case)
        for failure in report["failures"]:
            print(failure["cause"], *failure["commands"], sep="\n  ", file=sys.stderr)
        records = report["records"]
        measures = {
            name: [one["measures"][name] for one in records if name in one["measures"]]
            for name in report["measures"]
        }
        yield [
            case,
            f"{report['successes']} of {report['runs']}",
            report["runs_with_contact"],
            f"{report['least_clearance']['least']:.3f}",
            spread([one["sim_time"] for one in records]),
            "; ".join(f"{name} {spread(values)}" for name, values in measures.items()),
        ]


if __name__ == "__main__":
    header = f"saras batch ... {COMMON}", "succeeded", "contact", "least clearance", "seconds"
    print_table((*header, "measures: mean (range)"), rows(sys.argv[1:] or [""]))
