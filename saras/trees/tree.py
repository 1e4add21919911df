"""A mission brought to life: its nodes, its blackboard and what has happened so far."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from types import TracebackType
from typing import Any, NamedTuple

from py_trees.common import Status

from saras.files import InputError
from saras.trees.annotations import class_names
from saras.trees.blackboard import Blackboard
from saras.trees.clock import Clock
from saras.trees.declared import Declared
from saras.trees.evaluation import evaluate
from saras.trees.mission import Mission
from saras.trees.node import FAILURE, RUNNING, SKIPPED, SUCCESS, Context, Node
from saras.trees.plan import Plan
from saras.trees.ports import NoValue
from saras.trees.root import Root

_EVENTS: dict[Status | str, str] = {
    RUNNING: "running",
    SUCCESS: "success",
    FAILURE: "failure",
    SKIPPED: "skipped",
}


class Change(NamedTuple):
    node: Node
    event: str  # running, success, failure, skipped, halted or error


class Tree:
    """One robot's run of a mission.

    A capability serves every leaf that asks for its class, or for one of its bases. `values` are
    put on the blackboard, and override the mission's parameters.
    """

    def __init__(
        self,
        mission: Mission,
        capabilities: Iterable[object],
        clock: Clock,
        values: Mapping[str, Any] | None = None,
    ) -> None:
        self.mission, self.blackboard = mission, Blackboard()
        by_name: dict[str, object] = {}
        for capability in capabilities:
            by_name = dict.fromkeys(class_names(capability.__class__), capability) | by_name
        _refuse_missing(mission.plan, by_name)
        self._context = Context(clock, self.blackboard, by_name)
        self._set_params(values or {})
        self.root = Root(mission.plan, self._context, self._build(mission.plan.children))
        self.nodes: list[Node] = list(_in_order(self.root))
        for number, node in enumerate(self.nodes):
            node.number = number

    def _set_params(self, values: Mapping[str, Any]) -> None:
        self.blackboard.update(values)
        for name, default in self.mission.definition.params.items():
            term = self.mission.plan.arguments.get(name)
            try:
                if term and name not in values:
                    self.blackboard[name] = evaluate(term, self.blackboard)
            except NoValue as error:
                raise default.place.error(f"{name}: {error}") from None
            if name not in self.blackboard:
                raise default.place.error(f"'{name}' has no default: give it with --set {name}=...")
        self.params = {name: self.blackboard[name] for name in self.mission.definition.params}

    def _build(self, plans: list[Plan]) -> list[Node]:
        return [plan.type.node(plan, self._context, self._build(plan.children)) for plan in plans]

    def tick(self) -> Status:
        """If a leaf raises, everything is halted before the exception goes on."""
        return self.root.tick_tree()

    def halt(self) -> None:
        """Halt whatever runs. Each clean-up gets one tick."""
        self._context.forget_changes()
        self.root.stop()

    def close(self) -> None:
        """Halt, and clear the tree's keys from py_trees' blackboard."""
        try:
            self.halt()
            for node in self.nodes:
                node.shutdown()
        finally:
            self.blackboard.close()

    def __enter__(self) -> Tree:
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self.close()

    @property
    def states(self) -> list[str]:
        """The names of the states entered, in order."""
        return self._context.states

    @property
    def outcome(self) -> str | None:
        """What `finish` said, or else success, failure or error. None until the mission ends."""
        return self._context.outcome

    @property
    def reason(self) -> str:
        return self._context.reason

    @property
    def changes(self) -> list[Change]:
        """What happened in the last tick or halt, in order. Going on running is no change."""
        pairs = zip(self._context.changed, self._context.events, strict=True)
        return [Change(node, _EVENTS.get(event, str(event))) for node, event in pairs]

    def explain(self) -> str:
        """The way from the root to the node behind the latest failure, and its reason."""
        if (failure := self._context.failure) is None:
            return ""
        names, node = [failure.node.name], failure.node
        while node.parent:
            node = node.parent
            names.append(node.name)
        return f"{' > '.join(reversed(names))} ({failure.node.place}): {failure.reason}"


def _in_order(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children:
        yield from _in_order(child)


def _refuse_missing(root: Plan, capabilities: Mapping[str, object]) -> None:
    missing = [
        plan.place.error(f"'{plan.type.name}' needs a {port.capability}, and this robot has none")
        for plan in root.walk()
        for port in plan.type.needs
        if port.required and port.capability not in capabilities
    ]
    missing += [
        plan.place.error(f"'{plan.type.name}' is only declared: give a --plugin that defines it")
        for plan in root.walk()
        if issubclass(plan.type.node, Declared)
    ]
    if missing:
        raise InputError.gather(missing)
