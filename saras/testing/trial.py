"""A mission or a single leaf, run against mocks and a hand-advanced clock."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from saras.files import did_you_mean
from saras.geometry import ORIGIN
from saras.missions.library import Plugin, node_library, open_mission
from saras.testing.coverage import Coverage
from saras.testing.mocks import Command, Tap, mock
from saras.testing.record import Event, Record
from saras.testing.scripts import Script, Steps, with_stand_ins
from saras.trees import ManualClock, Mission, Status, Tree
from saras.trees.annotations import class_names
from saras.trees.library import snake_case
from saras.trees.ports import Role

_RUNNER_KEYS = {"home": ORIGIN, "robot": 0, "role": "seeker", "team_size": 1}


class Trial(Record):
    """`mission` is a shipped name, a path, YAML text with a `tree:`, or a Mission.

    `replace` maps the name or kind of any node to its script, and `others` is the script for every
    remaining leaf that is not built in. `using` holds capabilities; an actuator that is missing is
    mocked. `values` go on the blackboard. The clock advances by `period` after each tick.
    """

    def __init__(
        self,
        mission: str | Path | Mission,
        *,
        replace: Mapping[str, Script | Steps] | None = None,
        others: Steps | None = None,
        using: Iterable[object] = (),
        values: Mapping[str, Any] | None = None,
        plugins: Iterable[Plugin] = (),
        settings: Iterable[str] = (),
        period: float = 0.1,
        coverage: Coverage | None = None,
    ) -> None:
        if isinstance(mission, str) and "tree:" in mission:
            mission, coverage = open_mission("mission", plugins, settings, text=mission), None
        elif not isinstance(mission, Mission):
            mission = open_mission(mission, plugins, settings)
        self.clock, self.period, self._coverage = ManualClock(), period, coverage
        self._scripts = {name: _script(steps) for name, steps in (replace or {}).items()}
        if coverage:
            coverage.expect(mission)
        self.commands: list[Command] = []
        body = [with_stand_ins(plan, self._scripts, others) for plan in mission.plan.children]
        staged = dataclasses.replace(mission, plan=dataclasses.replace(mission.plan, children=body))
        supplied = {k: v for k, v in _RUNNER_KEYS.items() if k not in mission.definition.params}
        capabilities = self._tapped(staged, list(using))
        super().__init__(Tree(staged, capabilities, self.clock, {**supplied, **(values or {})}))
        self._names |= {name for p in mission.plan.walk() for name in (p.name, p.type.name)}
        for name in self._scripts:
            self._refuse_unknown(name)

    @classmethod
    def of_leaf(
        cls,
        leaf: type | str,
        /,
        *using: object,
        plugins: Iterable[Plugin] = (),
        period: float = 0.1,
        **inputs: Any,
    ) -> Trial:
        """One leaf, by its class or its name, with its capabilities and the values of its inputs.

        Each port is joined to the key of its own name, so `trial["goal"]` reads an output and
        `trial["goal"] = ...` changes an input.
        """
        inputs = {port.rstrip("_"): value for port, value in inputs.items()}
        plugins = [*plugins] if isinstance(leaf, str) else [*plugins, leaf]
        name = leaf if isinstance(leaf, str) else snake_case(leaf.__name__)
        kind = node_library(plugins).get(name)
        outputs = [
            n for n, port in (kind.ports if kind else {}).items() if port.role is Role.OUTPUT
        ]
        params = ", ".join(f"{port}: null" for port in inputs)
        ports = ", ".join(f"{port}: ${port}" for port in dict.fromkeys([*inputs, *outputs]))
        text = f"name: trial\nparams: {{{params}}}\ntree:\n  {name}: {{{ports}}}\n"
        return cls(text, using=using, values=inputs, plugins=plugins, period=period)

    def _tapped(self, mission: Mission, using: list[object]) -> Iterator[object]:
        needs = (port for plan in mission.plan.walk() for port in plan.type.needs)
        for name in {port.capability for port in needs if port.role is Role.OWNS}:
            given = [one for one in using if name in class_names(one.__class__)]
            yield Tap(given[0] if given else mock(name), partial(self._note_command, name))
        yield from using

    def _note_command(self, actuator: str, method: str, arguments: tuple[Any, ...]) -> None:
        self.commands.append(Command(self.clock.now(), actuator, method, arguments))

    def __getitem__(self, key: str) -> Any:
        if key not in self.tree.blackboard:
            raise KeyError(f"nothing has written ${key}{did_you_mean(key, self.tree.blackboard)}")
        return self.tree.blackboard[key]

    def __setitem__(self, key: str, value: Any) -> None:
        self.tree.blackboard[key] = value

    def script(self, name: str, steps: Script | Steps) -> None:
        """Give a new script to a node that was named in `replace`."""
        if name not in self._scripts:
            raise ValueError(f"'{name}' was not replaced{did_you_mean(name, self._scripts)}")
        self._scripts[name] = _script(steps)

    def tick(self, times: int = 1) -> Status:
        for _ in range(times):
            try:
                self.tree.tick()
            finally:
                self._note_changes()
            self.clock.advance(self.period)
        return self.status

    def run(self, until: str | None = None, max_ticks: int = 10_000) -> Status:
        """Tick to the end, or until the named node next has an event."""
        __tracebackhide__ = True
        if until is not None:
            self._refuse_unknown(until)
        for _ in range(max_ticks):
            known = len(self.trace)
            status = self.tick()
            if until is not None and any(event.is_of(until) for event in self.trace[known:]):
                return status
            if status is not Status.RUNNING:
                self._check(until is None, f"the mission ended before '{until}'")
                return status
        raise AssertionError(f"still running after {max_ticks} ticks\n\n{self.describe()}")

    def halt(self) -> None:
        try:
            self.tree.halt()
        finally:
            self._note_changes()

    def _note_changes(self) -> None:
        for node, event in self.tree.changes:
            if node.parent:
                now, feedback = self.clock.now(), node.feedback_message
                self.trace.append(Event(now, node.name, node.kind, event, feedback, node.number))
                if self._coverage:
                    self._coverage.record(node.plan, event)


def _script(steps: Script | Steps) -> Script:
    return steps if isinstance(steps, Script) else Script(steps)
