"""The nodes that stand for what users write: leaves, py_trees behaviours and subtrees."""

from __future__ import annotations

import copy
from typing import Any

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from saras.trees.evaluation import evaluate
from saras.trees.node import FAILURE, RUNNING, SUCCESS, Context, Decorator, Node
from saras.trees.plan import Plan
from saras.trees.ports import Role


class _LeafNode(Node):
    __slots__ = ("_handles", "_started", "leaf")

    def __init__(self, plan: Plan, context: Context, children: list[Node]) -> None:
        super().__init__(plan, context, children)
        self.leaf: Any = plan.type.source()
        self.leaf._wires, self.leaf.clock = self._wires, context.clock
        self._handles: tuple[Any, ...] = ()
        for port in plan.type.needs:
            capability: Any = context.capabilities.get(port.capability)
            if port.role is Role.OWNS and hasattr(capability, "handle"):
                capability = capability.handle()
                self._handles += (capability,)
            setattr(self.leaf, port.attribute, capability)

    def _release(self) -> None:
        for handle in self._handles:
            handle.release()


class ActionNode(_LeafNode):
    def start(self) -> None:
        self.leaf.feedback_message, self._started = "", False
        self.leaf.start()
        self._started = True

    def step(self) -> Status:
        status: Status = self.leaf.step()
        self.feedback_message = self.leaf.feedback_message
        if status is RUNNING:
            return status
        if status is FAILURE:
            self.fail(self.feedback_message or f"{self.name} failed")
        elif status is not SUCCESS:
            raise TypeError(f"step() must return SUCCESS, FAILURE or RUNNING, not {status!r}")
        self._release()
        return status

    def halt(self) -> None:
        try:
            if self._started:
                self.leaf.halt()
        finally:
            self._release()


class ConditionNode(_LeafNode):
    def step(self) -> Status:
        self.leaf.feedback_message = ""
        holds = self.leaf.check()
        if holds is None:
            raise TypeError("check() must return True or False, not None")
        self.feedback_message = self.leaf.feedback_message
        self._release()
        if holds:
            return SUCCESS
        return self.fail(self.feedback_message or f"{self.name} does not hold")

    def halt(self) -> None:
        self._release()


class BehaviourNode(Node):
    """An ordinary py_trees behaviour. Its constructor's parameters are its ports."""

    def __init__(self, plan: Plan, context: Context, children: list[Node]) -> None:
        super().__init__(plan, context, children)
        self._parts: list[Behaviour] = []  # those that have been set up
        self._setup_arguments: dict[str, Any] = {}
        # If a port comes from the blackboard, the behaviour cannot be made before it first runs.
        is_constant = all(term.operator == "constant" for term in plan.terms.values())
        self._behaviour = self._make() if is_constant else None

    def _make(self) -> Behaviour:
        arguments = {name: wire.read() for name, wire in self._wires.items()}
        behaviour: Behaviour = self.plan.type.source(self.name, **arguments)
        return behaviour

    def setup(self, **kwargs: Any) -> None:
        self._setup_arguments = kwargs
        self._parts = list(self._behaviour.iterate()) if self._behaviour else []
        for part in self._parts:
            part.setup(**kwargs)

    def start(self) -> None:
        self._behaviour = self._behaviour or self._make()
        if not self._parts:
            self.setup(**self._setup_arguments)

    def step(self) -> Status:
        assert self._behaviour
        self._behaviour.tick_once()
        status, self.feedback_message = self._behaviour.status, self._behaviour.feedback_message
        if status is Status.INVALID:
            raise TypeError("update() must return SUCCESS, FAILURE or RUNNING")
        if status is FAILURE:
            self.fail(self.feedback_message or f"{self.name} failed")
        return status

    def halt(self) -> None:
        if self._behaviour:
            self._behaviour.stop(Status.INVALID)

    def shutdown(self) -> None:
        while self._parts:
            self._parts.pop(0).shutdown()


class Subtree(Decorator):
    """One use of a subtree. Parameters that are not plain keys are set afresh as it starts."""

    def start(self) -> None:
        board = self.context.blackboard
        for key, term in self.plan.arguments.items():
            value = evaluate(term, board)
            board[key] = copy.deepcopy(value) if term.operator == "constant" else value

    def step(self) -> Status:
        return self.run_child()
