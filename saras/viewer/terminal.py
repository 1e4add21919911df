"""A run in the terminal: the live tree while it goes, and a summary when it ends.

Each state gets a line as it is entered. Where there is no terminal to redraw, a line of progress
now and then takes the tree's place.
"""

from __future__ import annotations

import atexit
import math
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from rich import box
from rich.console import Group
from rich.live import Live
from rich.table import Column, Table
from rich.text import Text

from saras.missions.results import Result
from saras.missions.run import Member, Run
from saras.missions.runner import Observer
from saras.viewer.console import open_console, plain
from saras.viewer.tree_lines import tree_lines, working_leaves

if TYPE_CHECKING:
    from saras.drivers.sim.referee import Verdict

FRAMES_A_SECOND = 4
SECONDS_BETWEEN_LINES = 10.0  # of the mission's time
_KEPT_FREE = 6  # lines of the screen, for the latest states
_WIDEST_SUMMARY = 100

_Facts = list[tuple[str, Text]]


class TerminalDisplay(Observer):
    """A tick only gathers the frame's text. Another thread lays it out and writes it."""

    def __init__(self) -> None:
        self._console = open_console()
        self._frame = Group()
        self._live = Live(
            console=self._console,
            get_renderable=lambda: self._frame,
            refresh_per_second=FRAMES_A_SECOND,
            transient=True,
        )
        self._states_shown = Counter[str]()
        self._next_frame, self._next_line = 0.0, SECONDS_BETWEEN_LINES

    def started(self, run: Run) -> None:
        setting = f" on {run.robot.name}" if run.backend else ""
        if run.simulation:
            setting = f" in {run.spec.world}, seed {run.spec.seed}"
        self._say(Text.assemble(plain(run.mission.name, "bold"), plain(setting)))

    def ticked(self, run: Run) -> None:
        self._announce_states(run)
        if self._console.is_interactive:
            if time.monotonic() >= self._next_frame:
                self._next_frame = time.monotonic() + 1 / FRAMES_A_SECOND
                self._draw(run)
        elif round(run.now(), 3) >= self._next_line:
            self._next_line += SECONDS_BETWEEN_LINES
            for member in run.members:
                news = [*working_leaves(member.tree), *_whereabouts(member)]
                self._log(run, member, f"  {'; '.join(news)}")

    def finished(self, run: Run, result: Result) -> None:
        atexit.unregister(self._live.stop)
        with suppress(OSError):  # the terminal may be gone, with files yet to be written
            self._live.stop()

    def _announce_states(self, run: Run) -> None:
        for member in run.members:
            for state in member.tree.states[self._states_shown[member.name] :]:
                self._states_shown[member.name] += 1
                self._log(run, member, state)

    def _draw(self, run: Run) -> None:
        height = max(1, (self._console.height - _KEPT_FREE) // len(run.members) - 2)
        lines = []
        for member in run.members:
            heading = Text.assemble(_clock(run), no_wrap=True, overflow="ellipsis")
            heading.append(plain("; ".join(_whereabouts(member)), "cyan"))
            tree = tree_lines(member.tree, height, self._console.options.ascii_only)
            lines += [Text(), heading, *tree]
        self._frame = Group(*lines)
        if not self._live.is_started:
            atexit.register(self._live.stop)  # however the run ends, the cursor comes back
            self._live.start()

    def _log(self, run: Run, member: Member, words: str) -> None:
        who = f"{member.name}: " if len(run.members) > 1 else ""
        self._say(Text.assemble(_clock(run), plain(who + words)))

    def _say(self, line: Text) -> None:
        self._console.print(line, soft_wrap=True)


def _clock(run: Run) -> tuple[str, str]:
    return f"{run.now():7.1f} s  ", "dim"


def _whereabouts(member: Member) -> Iterator[str]:
    """What the robot believes, which is all that a real one could show."""
    if (seeker := member.seeker) is None:
        return
    pose, grid = seeker.localiser.pose, seeker.localiser.grid
    place = "is lost" if seeker.localiser.lost else f"at ({pose.x:.2f}, {pose.y:.2f})"
    yield f"{member.name} {place}"
    for number, bot in enumerate(seeker.blind.all):
        if bot.present:
            yield f"blind{number} at ({bot.pose.x:.2f}, {bot.pose.y:.2f})"
    yield f"{grid.free.sum() * grid.resolution**2:.1f} sq m mapped"


def print_summary(result: Result) -> None:
    """The mission's own account beside the referee's, and the way down to what failed."""
    console = open_console()
    sys.stderr.write(result.error)
    accounts = {"Mission": _mission_facts(result)}
    if result.verdict:
        accounts["Referee"] = _referee_facts(result.verdict)
    console.print()
    if console.is_terminal:
        console.print(_side_by_side(accounts), width=min(console.width, _WIDEST_SUMMARY))
    else:
        for label, value in (fact for facts in accounts.values() for fact in facts):
            console.print(Text.assemble(f"{label}: ", value), soft_wrap=True)
    if result.explanation:
        chain = plain(result.explanation)
        chain.highlight_words([" > "], "dim")
        console.print(Text.assemble(("Why it failed: ", "bold red"), chain))
    if result.claimed and not result.success:
        console.print("The mission claims a success that the referee denies.", style="bold red")


def _mission_facts(result: Result) -> _Facts:
    facts = [("outcome", plain(result.outcome, _style_of(result.claimed)))]
    facts += [("reason", plain(result.reason))] if result.reason else []
    facts.append(("time", Text(f"{result.sim_time:.1f} s")))
    if result.verdict and result.cpu_time:
        facts.append(("speed", Text(f"{result.sim_time / result.cpu_time:.1f} times real time")))
    return facts


def _referee_facts(verdict: Verdict) -> _Facts:
    word = Text("passed" if verdict.success else "failed", _style_of(verdict.success))
    facts = [("verdict", word), ("because", plain(verdict.reason))]
    if verdict.contacts:
        facts.append(("contacts", Text(str(len(verdict.contacts)), "red")))
    elif math.isfinite(verdict.least_clearance):
        facts.append(("clearance", Text(f"{verdict.least_clearance:.3f} m at the least")))
    return facts + [(name, Text(f"{value:.4g}")) for name, value in verdict.measures.items()]


def _side_by_side(accounts: dict[str, _Facts]) -> Table:
    table = Table(box=box.ROUNDED, border_style="dim", expand=len(accounts) > 1)
    cells = []
    for title, facts in accounts.items():
        table.add_column(title, ratio=1)
        cells.append(Table.grid(Column(style="dim"), Column(overflow="fold"), padding=(0, 1)))
        for label, value in facts:
            cells[-1].add_row(plain(label), value)
    table.add_row(*cells)
    return table


def _style_of(success: bool) -> str:
    return "bold green" if success else "bold red"
