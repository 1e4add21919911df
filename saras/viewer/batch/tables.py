"""A batch's report, as text."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple

from rich import box
from rich.table import Table
from rich.text import Text

from saras.missions.batch.plan import Plan
from saras.missions.batch.records import Record
from saras.missions.batch.summary import CONFIDENCE, Summary, by_cause, by_world
from saras.viewer.console import open_console, plain


def print_report(plan: Plan, records: Sequence[Record]) -> None:
    """The failures come first: there may be many, and the figures should stay on the screen."""
    console, summary = open_console(), Summary.of(records)
    for line in _failures(plan, records):
        console.print(line, soft_wrap=True)  # a command must stay on one line, to be copied
    for table in (_worlds_table(by_world(records), summary), _spreads_table(summary)):
        if table.row_count:
            console.print("", table)
    style = "bold green" if summary.successes == summary.runs else "bold"
    console.print()
    console.print(plain(headline(plan, summary), style), soft_wrap=True)


def headline(plan: Plan, summary: Summary) -> str:
    interval = f"{100 * CONFIDENCE:.0f} % interval {_interval(summary)}"
    return (
        f"{plan.spec.mission}: {summary.successes} of {summary.runs} succeeded, "
        f"{100 * summary.success_rate:.1f} % ({interval})"
    )


def _failures(plan: Plan, records: Sequence[Record]) -> Iterator[Text]:
    for cause, group in by_cause(records).items():
        yield Text.assemble("\n", (f"{len(group)} failed: ", "bold red"), plain(cause, "bold"))
        for record in group:
            yield plain(f"  {plan.command(record.trial)}")


def _worlds_table(worlds: dict[str, Summary], whole: Summary) -> Table:
    table = _table("world", "succeeded", "interval", "contact", "false claim", "median time")
    for world, summary in worlds.items():
        table.add_row(plain(world or "none"), *_world_cells(summary))
    if len(worlds) > 1:
        table.add_row("all", *_world_cells(whole), style="bold")
    return table


def _world_cells(summary: Summary) -> Iterator[Text | str]:
    yield f"{summary.successes}/{summary.runs}"
    yield _interval(summary)
    for count in (summary.runs_with_contact, summary.false_claims):
        yield Text(str(count), "bold red" if count else "")
    yield f"{summary.sim_time.median:.1f} s" if summary.sim_time else "-"


def _spreads_table(summary: Summary) -> Table:
    table = _table("", "least", "median", "95th percentile", "most")
    rows = [
        ("time to succeed (s)", summary.sim_time, ".1f"),
        ("least clearance (m)", summary.least_clearance, ".3f"),
        *((name, spread, ".4g") for name, spread in summary.measures.items()),
        ("speed (x real time)", summary.speed, ".1f"),
    ]
    for name, spread, form in rows:
        if spread:
            table.add_row(plain(name), *(format(value, form) for value in astuple(spread)))
    return table


def _table(first: str, *figures: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.add_column(first, overflow="fold")
    for heading in figures:
        table.add_column(heading, justify="right", no_wrap=True)
    return table


def _interval(summary: Summary) -> str:
    low, high = summary.interval
    return f"{100 * low:.1f}-{100 * high:.1f} %"
