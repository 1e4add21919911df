"""What a leaf's author writes: an Action or a Condition, as a class or as a plain function."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Generator
from typing import Annotated, Any, ClassVar, TypeVar

from py_trees.common import Status

from saras.trees.annotations import annotations_of
from saras.trees.clock import Clock
from saras.trees.ports import Role, declare


class Leaf:
    """A leaf's name in a mission is its class's, in snake case."""

    abstract: ClassVar[bool] = True
    clock: Clock
    feedback_message: str = ""

    def __init_subclass__(cls, abstract: bool = False) -> None:
        cls.abstract = abstract


L = TypeVar("L", bound=Leaf)


class Action(Leaf, abstract=True):
    """A leaf that may take many ticks."""

    def start(self) -> None:
        """Called before the first step of each run."""

    def step(self) -> Status:
        """Called once a tick. It must not block."""
        raise NotImplementedError

    def halt(self) -> None:
        """Called when the action is cut short, and never after it has ended."""

    def fail(self, reason: str) -> Status:
        """Give the reason for a failure: `return self.fail("no route")`."""
        self.feedback_message = reason
        return Status.FAILURE


class Condition(Leaf, abstract=True):
    """A leaf that answers at once."""

    def check(self) -> bool:
        raise NotImplementedError

    def deny(self, reason: str) -> bool:
        """False, with the reason: `return charged or self.deny("the battery is flat")`."""
        self.feedback_message = reason
        return False


class _FunctionAction(Action, abstract=True):
    _call: Callable[[], Any]

    def start(self) -> None:
        self._steps: Generator[Any, None, Any] | None = None

    def step(self) -> Status:
        if self._steps is None:
            result = self._call()
            if not isinstance(result, Generator):
                return self._status_of(result)
            self._steps = result
        try:
            self.feedback_message = str(next(self._steps) or "")
        except StopIteration as end:
            return self._status_of(end.value)
        return Status.RUNNING

    def halt(self) -> None:
        if self._steps:
            self._steps.close()

    def _status_of(self, result: Any) -> Status:
        if isinstance(result, Status):
            return result
        if hasattr(type(self), "result"):
            self.result = result
            return Status.SUCCESS
        return Status.SUCCESS if result is None or result else Status.FAILURE


class _FunctionCondition(Condition, abstract=True):
    _call: Callable[[], Any]

    def check(self) -> bool:
        return bool(self._call())


def action(function: Callable[..., Any]) -> type[Action]:
    """Make an action of a function, whose parameters are its ports.

    It succeeds unless it returns False or another Status. If it is a generator it runs to the next
    `yield` at each tick, and a halt closes it. A return annotation of `Output[X]` adds the port
    `result`.
    """
    return _leaf_class(function, _FunctionAction)


def condition(function: Callable[..., object]) -> type[Condition]:
    """Make a condition of a function, whose parameters are its ports."""
    return _leaf_class(function, _FunctionCondition)


def _leaf_class(function: Callable[..., Any], base: type[L]) -> type[L]:
    parameters, hints = inspect.signature(function).parameters, annotations_of(function)
    ports = {}
    for name in [name for name in parameters if name != "clock"]:
        hint = hints.get(name, object)
        ports[name] = hint if declare(name, hint, None) else Annotated[hint, Role.INPUT]
    if declare("result", hints.get("return"), None):
        ports["result"] = hints["return"]
    members = {
        **{name: p.default for name, p in parameters.items() if p.default is not p.empty},
        "__annotations__": ports,
        "__doc__": function.__doc__,
        "__module__": function.__module__,
        "_call": lambda leaf: function(**{name: getattr(leaf, name) for name in parameters}),
    }
    return type(function.__name__, (base,), members)
