"""A batch from its first run to its report. After Ctrl-C, the finished runs are reported."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from saras.files import InputError, write_text
from saras.files.writing import check_writable
from saras.missions.batch.batch import Batch
from saras.missions.batch.exports import as_csv, as_json
from saras.missions.batch.plan import Plan
from saras.missions.batch.records import Record
from saras.viewer.batch.progress import ProgressBar
from saras.viewer.batch.tables import print_report

INTERRUPTED = 130


class Outputs(NamedTuple):
    results: Path | None = None
    as_json: bool = False
    csv: Path | None = None
    plot: Path | None = None


def conduct(
    plan: Plan, outputs: Outputs, jobs: int | None, scheduler: str | None, timeout: float | None
) -> int:
    """Run what is left of the plan, and return the exit status."""
    files = [path for path in (outputs.results, outputs.csv, outputs.plot) if path]
    if len({path.resolve() for path in files}) < len(files):
        raise InputError("--results, --csv and --plot each need a file of their own")
    for path in files:
        check_writable(path)
    batch = Batch(plan, outputs.results)
    try:
        with ProgressBar(plan, batch.records) as bar:
            batch.run(bar.advance, jobs, scheduler, timeout)
    except KeyboardInterrupt:
        _report(plan, batch.records, outputs)
        done = f"{len(batch.records)} of {len(plan.trials)} runs"
        print(f"Interrupted after {done}. The same command carries on.", file=sys.stderr)
        return INTERRUPTED
    _report(plan, batch.records, outputs)
    batch.forget()
    return 0 if all(record.success for record in batch.records) else 1


def _report(plan: Plan, records: Sequence[Record], outputs: Outputs) -> None:
    if outputs.csv and records:
        write_text(outputs.csv, as_csv(plan, records))
    if outputs.plot and records:
        from saras.viewer.batch.plot import write_batch_plot  # matplotlib is slow to import

        write_batch_plot(plan, records, outputs.plot)
    if outputs.as_json:
        print(json.dumps(as_json(plan, records)))
    elif records:
        print_report(plan, records)
