"""Nodes with one child, whose result they change or whose ticks they time."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

from py_trees.common import Status

from saras.trees.clock import has_passed
from saras.trees.node import ENDED, FAILURE, RUNNING, SKIPPED, SUCCESS, Decorator, Node
from saras.trees.ports import Input, Statements, Test
from saras.units import Seconds

Result = Literal["success", "failure", "skipped", "running"]
STATUSES = {"success": SUCCESS, "failure": FAILURE, "skipped": SKIPPED, "running": RUNNING}


class Inverter(Decorator):
    """Swap the child's success and failure."""

    def step(self) -> Status:
        status = self.run_child()
        if status is SUCCESS:
            child = self.children[0]
            return self.fail(child.feedback_message or f"{child.name} succeeded")
        return SUCCESS if status is FAILURE else status


class ForceSuccess(Decorator):
    """Succeed when the child ends, however it ends."""

    def step(self) -> Status:
        status = self.run_child()
        return SUCCESS if status in ENDED else status


class ForceFailure(Decorator):
    """Fail when the child ends, however it ends."""

    def step(self) -> Status:
        status = self.run_child()
        return self.fail("failure was forced") if status is SUCCESS else status


class RunOnce(Decorator):
    """Run the child to its end once. After that be skipped, or repeat its result."""

    may_skip = True
    then_skip: Input[bool] = True
    _result: Status | None = None

    def step(self) -> Status:
        if self._result:
            return SKIPPED if self.then_skip else self._result
        status = self.run_child()
        if status in ENDED:
            self._result = status
        return status


class Precondition(Decorator):
    """Start the child only if an expression holds, and otherwise give the result `else`."""

    may_skip = True
    if_: Input[Test]
    else_: Input[Result] = "failure"
    _passed = False

    def start(self) -> None:
        self._passed = False

    def step(self) -> Status:
        self._passed = self._passed or bool(self.if_)
        if self._passed:
            return self.run_child()
        if self.else_ == "failure":
            return self.fail(f"{self.plan.spelt('if')} does not hold")
        return STATUSES[self.else_]


class Scripted(Decorator):
    """BehaviorTree.CPP's pre-conditions and post-conditions, which any node may carry.

    The first three are asked before the child starts. `only_while` is asked at every tick, and when
    it does not hold the child is halted and skipped.
    """

    may_skip = True
    failure_if: Input[Test] = False
    success_if: Input[Test] = False
    skip_if: Input[Test] = False
    only_while: Input[Test] = True
    on_success: Input[Statements] = None
    on_failure: Input[Statements] = None
    on_halted: Input[Statements] = None
    post: Input[Statements] = None

    def step(self) -> Status:
        status = self._decide() if self.idle else None
        if status is None and (self.idle or self.children[0].running) and not self.only_while:
            if self.children[0].running:
                self.children[0].reset()
                self.halt()
            return SKIPPED
        status = status or self.children[0].run()
        if status in ENDED:
            _ = self.on_success if status is SUCCESS else self.on_failure
            _ = self.post
        return status

    def _decide(self) -> Status | None:
        if self.failure_if:
            return self.fail(f"{self.plan.spelt('failure_if')} holds")
        return SUCCESS if self.success_if else SKIPPED if self.skip_if else None

    def halt(self) -> None:
        _ = self.on_halted


class Timed(Node):
    """The base of the nodes that count a duration from their start."""

    duration: Input[Seconds]

    @classmethod
    def mistakes(cls, constants: Mapping[str, Any], children: int) -> Iterator[tuple[str, str]]:
        if constants.get("duration", 0) < 0:
            yield "duration", "cannot be negative"

    def start(self) -> None:
        self._started = self.clock.now()

    def is_over(self) -> bool:
        return has_passed(self.clock, self.duration, self._started)


class Timeout(Timed, Decorator):
    """Halt the child and fail if it is still running after `duration`. Zero means no limit."""

    def step(self) -> Status:
        if self.duration and self.is_over():
            return self.fail(f"{self.children[0].name} timed out after {self.duration:g} s")
        return self.run_child()


class Delay(Timed, Decorator):
    """Wait for `duration`, then run the child."""

    def step(self) -> Status:
        return self.run_child() if self.is_over() else RUNNING
