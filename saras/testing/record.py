"""What happened in a trial, and assertions on it whose failures show the tree and the trace."""

from __future__ import annotations

from typing import NamedTuple

from saras.files import did_you_mean
from saras.trees import Status, Tree
from saras.trees.drawing import as_text

_EVENTS_SHOWN = 60


class Event(NamedTuple):
    time: float
    name: str
    kind: str
    what: str  # running, success, failure, skipped, halted or error
    feedback: str
    node: int  # its place in `tree.nodes`

    def is_of(self, name: str) -> bool:
        return name in (self.name, self.kind)


class Record:
    """Wherever a node is named, its `name` and its kind both serve."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.trace: list[Event] = []
        self._names = {name for node in tree.nodes for name in (node.name, node.kind)}

    @property
    def status(self) -> Status:
        return self.tree.root.status

    @property
    def states(self) -> list[str]:
        return self.tree.states

    @property
    def outcome(self) -> str | None:
        return self.tree.outcome

    @property
    def reason(self) -> str:
        return self.tree.reason

    def events(self, name: str) -> list[str]:
        """All that happened to a node, such as ["running", "halted", "running", "success"]."""
        self._refuse_unknown(name)
        return [event.what for event in self.trace if event.is_of(name)]

    def starts(self) -> list[Event]:
        """The first event of each run of each node."""
        running: set[int] = set()
        firsts = []
        for event in self.trace:
            if event.node not in running:
                firsts.append(event)
            (running.add if event.what == "running" else running.discard)(event.node)
        return firsts

    def assert_order(self, *names: str) -> None:
        """These nodes started in this order, whatever else ran in between."""
        __tracebackhide__ = True
        starts = iter(self.starts())
        for index, name in enumerate(names):
            self._refuse_unknown(name)
            after = f" after '{names[index - 1]}'" if index else ""
            self._check(
                any(event.is_of(name) for event in starts), f"'{name}' did not start{after}"
            )

    def assert_halted(self, *names: str) -> None:
        __tracebackhide__ = True
        for name in names:
            self._check("halted" in self.events(name), f"'{name}' was never halted")

    def assert_never_ran(self, *names: str) -> None:
        __tracebackhide__ = True
        for name in names:
            self._check(not self.events(name), f"'{name}' ran")

    def assert_states(self, *states: str) -> None:
        """Exactly these states were entered, in this order."""
        __tracebackhide__ = True
        self._check(self.states == [*states], f"the states were {self.states}, not {[*states]}")

    def assert_outcome(self, outcome: str, reason: str = "") -> None:
        """The mission has ended so, with a reason that contains this text."""
        __tracebackhide__ = True
        self._check(self.outcome == outcome, f"the outcome is {self.outcome!r}, not {outcome!r}")
        self._check(reason in self.reason, f"the reason is {self.reason!r}, without {reason!r}")

    def describe(self) -> str:
        """The tree with each node's last event, and the end of the trace."""
        last = {self.tree.nodes[event.node].plan: f"  [{event.what}]" for event in self.trace}
        lines = [as_text(self.tree.root.plan, last), ""]
        if len(self.trace) > _EVENTS_SHOWN:
            lines.append(f"({len(self.trace) - _EVENTS_SHOWN} earlier events)")
        for event in self.trace[-_EVENTS_SHOWN:]:
            feedback = f": {event.feedback}" if event.feedback else ""
            lines.append(f"{event.time:7.2f} s  {event.name} {event.what}{feedback}")
        return "\n".join(lines)

    def _check(self, holds: bool, otherwise: str) -> None:
        __tracebackhide__ = True
        if not holds:
            raise AssertionError(f"{otherwise}\n\n{self.describe()}")

    def _refuse_unknown(self, name: str) -> None:
        if name not in self._names:
            raise ValueError(f"the mission has no node '{name}'{did_you_mean(name, self._names)}")
