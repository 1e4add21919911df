"""A batch's progress, on standard error: a bar on a terminal, and a few plain lines elsewhere."""

from collections.abc import Sequence

from rich.progress import (
    BarColumn,
    MofNCompleteColumn,
    Progress,
    TextColumn,
    TimeElapsedColumn,
    TimeRemainingColumn,
)
from rich.text import Text

from saras.missions.batch.plan import Plan
from saras.missions.batch.records import Record
from saras.viewer.console import open_console, plain

PLAIN_LINES = 10
_SECONDS_OF_PACE = 600  # runs differ widely, so the time left is judged over many of them


class ProgressBar:
    """Failures are announced as they happen, so that they can be looked into at once."""

    def __init__(self, plan: Plan, done: Sequence[Record]) -> None:
        self._total, self._done = len(plan.trials), len(done)
        self._failed = sum(not record.success for record in done)
        self._console = open_console(stderr=True)
        self._bar = Progress(
            BarColumn(),
            MofNCompleteColumn(),
            TextColumn("{task.description}"),
            TimeElapsedColumn(),
            TextColumn("[dim]left"),
            TimeRemainingColumn(),
            console=self._console,
            refresh_per_second=2,
            speed_estimate_period=_SECONDS_OF_PACE,
            transient=True,
            disable=not self._console.is_interactive,
        )
        self._task = self._bar.add_task(self._tally, total=self._total, completed=self._done)

    def __enter__(self) -> "ProgressBar":
        if self._done:
            self._say(Text(f"Resuming: {self._done} of {self._total} runs are done."))
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bar.disable:
            self._bar.stop()

    def advance(self, record: Record) -> None:
        self._done += 1
        self._failed += not record.success
        self._bar.update(self._task, completed=self._done, description=self._tally)
        if not record.success:
            run = f"{record.world} seed {record.seed}".strip()
            self._say(Text.assemble(("failed ", "red"), plain(f"{run}: {record.failure}")))
        if self._bar.disable and self._done * PLAIN_LINES % self._total < PLAIN_LINES:
            self._say(Text(f"{self._done} of {self._total} runs done, {self._failed} failed"))

    @property
    def _tally(self) -> str:
        return f"[{'red' if self._failed else 'green'}]{self._failed} failed"

    def _say(self, line: Text) -> None:
        self._console.print(line, soft_wrap=True)
