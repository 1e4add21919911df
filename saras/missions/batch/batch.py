"""A batch under way: what has been done, what is left, and where it is written down."""

import hashlib
import json
import os
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from saras.missions.batch.cluster import run_on_cluster
from saras.missions.batch.journal import Journal
from saras.missions.batch.plan import Plan
from saras.missions.batch.records import Record
from saras.missions.batch.trials import Performer
from saras.missions.batch.workers import Job, run_locally, usable_cores


class Batch:
    """Without a results file of the user's, one is kept in the cache until `forget` is called."""

    def __init__(self, plan: Plan, results: Path | None = None) -> None:
        self.plan = plan
        self._is_kept = results is not None
        self._journal = Journal(results or _cached_results(plan), plan.fingerprint)

    @property
    def records(self) -> list[Record]:
        """Those finished so far, in the plan's order, whatever order they finished in."""
        done = self._journal.records
        return [done[trial] for trial in self.plan.trials if trial in done]

    def run(
        self,
        on_record: Callable[[Record], None],
        jobs: int | None = None,
        scheduler: str | None = None,
        timeout: float | None = None,
    ) -> None:
        """Perform the trials that are left. Each is on disk before `on_record` hears of it."""
        left = [trial for trial in self.plan.trials if trial not in self._journal.records]
        if not left:
            return
        performer = Performer(self.plan.spec, self.plan.fingerprint, scheduler is not None)
        job = Job(performer, Path.cwd(), timeout)
        if scheduler is None:
            records = run_locally(job, left, min(jobs or usable_cores(), len(left)))
        else:
            records = run_on_cluster(job, left, scheduler)
        with closing(records):
            for record in records:
                self._journal.add(record)
                on_record(record)

    def forget(self) -> None:
        if not self._is_kept:
            self._journal.path.unlink(missing_ok=True)


def _cached_results(plan: Plan) -> Path:
    name = hashlib.sha256(json.dumps([plan.fingerprint, plan.trials]).encode()).hexdigest()[:16]
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return cache / "saras" / "batches" / f"{name}.jsonl"
