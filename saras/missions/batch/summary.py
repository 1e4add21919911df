"""What a batch's records add up to."""

import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from saras.missions.batch.records import Record

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Spread:
    least: float
    median: float
    p95: float
    most: float

    @classmethod
    def of(cls, values: Iterable[float | None]) -> "Spread | None":
        known = [value for value in values if value is not None]
        return cls(*np.percentile(known, (0, 50, 95, 100)).round(6).tolist()) if known else None


@dataclass(frozen=True)
class Summary:
    """`sim_time` covers the successes only. `speed` is simulated seconds per CPU second."""

    runs: int
    successes: int
    success_rate: float
    interval: tuple[float, float]
    false_claims: int
    runs_with_contact: int
    sim_time: Spread | None
    least_clearance: Spread | None
    speed: Spread | None
    measures: dict[str, Spread]

    @classmethod
    def of(cls, records: Sequence[Record]) -> "Summary":
        successes = [record for record in records if record.success]
        return cls(
            runs=len(records),
            successes=len(successes),
            success_rate=len(successes) / max(len(records), 1),
            interval=wilson_interval(len(successes), len(records)),
            false_claims=sum(record.false_claim for record in records),
            runs_with_contact=sum(record.contacts > 0 for record in records),
            sim_time=Spread.of(record.sim_time for record in successes),
            least_clearance=Spread.of(record.least_clearance for record in records),
            speed=Spread.of(record.speed for record in records),
            measures={
                name: spread
                for name in measure_names(records)
                if (spread := Spread.of(record.measures.get(name) for record in records))
            },
        )


def wilson_interval(successes: int, runs: int) -> tuple[float, float]:
    """Wilson's score interval for a rate, which stays sound when none or all succeed."""
    z = statistics.NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
    scatter = successes * (runs - successes) / runs if runs else 0.0
    middle, half = successes + z**2 / 2, z * math.sqrt(scatter + z**2 / 4)
    low, high = ((middle + side * half) / (runs + z**2) for side in (-1, 1))
    return round(max(low, 0.0), 6), round(min(high, 1.0), 6)


def measure_names(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(name for record in records for name in record.measures))


def by_world(records: Sequence[Record]) -> dict[str, Summary]:
    groups = _grouped(records, lambda record: record.world)
    return {world: Summary.of(group) for world, group in groups.items()}


def by_cause(records: Sequence[Record]) -> dict[str, list[Record]]:
    """The failures, the commonest cause first."""
    groups = _grouped((one for one in records if not one.success), lambda record: record.cause)
    return dict(sorted(groups.items(), key=lambda item: -len(item[1])))


def _grouped(records: Iterable[Record], key: Callable[[Record], str]) -> dict[str, list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return groups
