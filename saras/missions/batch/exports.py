"""A batch's results for other programs."""

import csv
import io
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from saras.missions.batch.plan import Plan
from saras.missions.batch.records import Record
from saras.missions.batch.summary import Summary, by_cause, by_world, measure_names

FORMAT = 1


def as_json(plan: Plan, records: Sequence[Record]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "mission": plan.spec.mission,
        "planned": len(plan.trials),
        **asdict(Summary.of(records)),
        "worlds": {world: asdict(summary) for world, summary in by_world(records).items()},
        "failures": [
            {"cause": cause, "commands": [plan.command(record.trial) for record in group]}
            for cause, group in by_cause(records).items()
        ],
        "records": [record.model_dump() for record in records],
    }


def as_csv(plan: Plan, records: Sequence[Record]) -> str:
    """One row a run, with a column for each of the referee's measures."""
    fields = [name for name in Record.model_fields if name != "measures"]
    measures = measure_names(records)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*fields, *measures, "cause", "command"])
    for record in records:
        values = [*(getattr(record, name) for name in fields), *map(record.measures.get, measures)]
        writer.writerow([*values, record.cause, plan.command(record.trial)])
    return text.getvalue()
