"""The base of every node in a running tree.

Nodes are py_trees behaviours with BehaviorTree.CPP's life cycle. They tick one another by plain
calls, which is what makes them fast; only the root speaks py_trees' protocol of generators.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from saras.trees.port_types import Code
from saras.trees.ports import NoValue, Wire

if TYPE_CHECKING:
    from saras.trees.blackboard import Blackboard
    from saras.trees.clock import Clock
    from saras.trees.plan import Plan

SUCCESS, FAILURE, RUNNING = Status.SUCCESS, Status.FAILURE, Status.RUNNING
SKIPPED = Status.INVALID  # py_trees has no status of its own for this
ENDED = (SUCCESS, FAILURE)
UNLIMITED = 10**6


class Failure(NamedTuple):
    node: Node
    reason: str


class Finished(BaseException):
    """Unwinds the tick when a `finish` node ends the mission."""


@dataclass
class Context:
    """What the nodes of one tree share."""

    clock: Clock
    blackboard: Blackboard
    capabilities: Mapping[str, object]
    states: list[str] = field(default_factory=list)
    outcome: str | None = None
    reason: str = ""
    finish: Status | None = None
    failure: Failure | None = None  # the latest
    errors: list[BaseException] = field(default_factory=list)  # raised while halting
    clean_ups: list[Node] = field(default_factory=list)  # still running after their halt
    visited: list[Node] = field(default_factory=list)
    # Two lists, since a pair for each change would keep the garbage collector busy.
    changed: list[Node] = field(default_factory=list)
    events: list[Status | str] = field(default_factory=list)

    def note(self, node: Node, event: Status | str) -> None:
        self.changed.append(node)
        self.events.append(event)

    def forget_changes(self) -> None:
        self.visited, self.changed, self.events = [], [], []


class Node(Behaviour):
    """A subclass overrides `start`, `step` and `halt`, and ticks a child with `child.run()`."""

    # What every tick touches is kept together, so that large trees stay in the cache.
    __slots__ = ("_is_branch", "context", "feedback_message", "idle", "running", "status")

    arity: ClassVar[tuple[int, int]] = (0, 0)  # the fewest and the most children
    concurrent: ClassVar[bool] = False  # whether its children run side by side
    may_skip: ClassVar[bool] = False
    # An input, the output that it is copied to, and whether whole or an entry at a time.
    copies: ClassVar[tuple[tuple[str, str, bool], ...]] = ()
    children: list[Node]  # type: ignore[assignment]
    parent: Node | None

    def __init__(self, plan: Plan, context: Context, children: list[Node]) -> None:
        super().__init__(plan.name)
        self.plan, self.context, self.clock = plan, context, context.clock
        self.kind, self.place = plan.type.name, plan.place
        self.number = 0
        self.children, self._is_branch = children, bool(children)
        for child in children:
            child.parent = self
        self.running = False
        self.idle = True  # not ticked since its parent last reset it
        self.failure: Failure | None = None
        self._wires: dict[str, Wire] = {
            port.attribute: context.blackboard.wire(port, plan.terms.get(name))
            for name, port in plan.type.ports.items()
        }

    @classmethod
    def mistakes(cls, constants: Mapping[str, Any], children: int) -> Iterator[tuple[str, str]]:
        """Ports whose values cannot work, each with the cause."""
        return iter(())

    def start(self) -> None:
        """Called before a step, unless the node is running."""

    def step(self) -> Status:
        raise NotImplementedError

    def halt(self) -> None:
        """Called after the children have been halted."""

    def fail(self, reason: str) -> Status:
        self.feedback_message = reason
        self.context.failure = Failure(self, reason)
        return FAILURE

    def run(self) -> Status:
        """Tick this node."""
        context, resumed = self.context, self.running
        try:
            if not resumed:
                self.running, self.feedback_message = True, ""
                if self._is_branch:
                    context.note(self, RUNNING)
                    resumed = True
                self.start()
            status = self.step()
        except NoValue as error:
            self._cut_short()
            status = self.fail(str(error))
        except Finished:
            self._cut_short()
            self._record(context.finish or FAILURE)
            raise
        except BaseException as error:
            if context.events[-1:] != ["error"]:  # or else a child raised it
                self.fail(f"{self.name} raised {error!r}")
            self._cut_short()
            self.running, self.status, self.failure = False, FAILURE, context.failure
            context.note(self, "error")
            raise
        if status is RUNNING and resumed:
            self.status, self.idle = status, False
            context.visited.append(self)
        else:
            self._record(status)
        return status

    def _record(self, status: Status) -> None:
        context = self.context
        if status is not RUNNING:
            self.running = False
            if self._is_branch:
                self.reset_children()
            if status is FAILURE:
                self.failure = context.failure or Failure(self, f"{self.name} failed")
        self.status, self.idle = status, status is SKIPPED
        context.note(self, status)
        context.visited.append(self)

    def reset(self) -> None:
        """Make the node idle, halting it if it is running."""
        if self.running:
            self._cut_short()
            self.running, self.status = False, Status.INVALID
            self.context.note(self, "halted")
        self.idle = True

    def reset_children(self, but: Node | None = None) -> None:
        for child in self.children:
            if child is not but:
                child.reset()

    def _cut_short(self) -> None:
        self.reset_children()
        try:
            with contextlib.suppress(NoValue, Finished):
                self.halt()
        except (Exception, KeyboardInterrupt) as error:  # the rest must be halted all the same
            self.context.errors.append(error)

    def port_values(self) -> dict[str, Any]:
        """What each port holds just now. Those with no value, and scripts, are left out."""
        values = {}
        for name, port in self.plan.type.ports.items():
            if not (isinstance(port.type, Code) and port.type.may_assign):
                with contextlib.suppress(NoValue):
                    values[name] = self._wires[port.attribute].read()
        return values

    def update(self) -> Status:
        return self.run()

    def stop(self, new_status: Status = Status.INVALID) -> None:
        self.reset()

    def tip(self) -> Behaviour | None:
        if self.status is Status.INVALID:
            return None
        likeliest = [child for child in self.children if child.status is self.status]
        return likeliest[-1].tip() if likeliest else self


class Control(Node):
    arity = (1, UNLIMITED)


class Decorator(Node):
    arity = (1, 1)

    def run_child(self) -> Status:
        child = self.children[0]
        status = child.run()
        if status is not RUNNING:
            child.reset()
        return status
