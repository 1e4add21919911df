"""Nodes that run their child again.

A child that ends in the tick in which it started runs again at the next, so no loop can hang a
tick.
"""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

from py_trees.common import Status

from saras.trees.node import FAILURE, RUNNING, SUCCESS, Decorator
from saras.trees.nodes.decorators import STATUSES
from saras.trees.ports import Input, Output

FOR_EVER = -1


class _Counting(Decorator):
    @classmethod
    def mistakes(cls, constants: Mapping[str, Any], children: int) -> Iterator[tuple[str, str]]:
        for port, count in constants.items():
            if count < FOR_EVER:
                yield port, "cannot be negative, except for -1, which means for ever"

    def start(self) -> None:
        self._count = 0

    def _run_again_after(self, again: Status, limit: int) -> Status:
        while limit == FOR_EVER or self._count < limit:
            was_idle = self.children[0].idle
            status = self.run_child()
            if status is not again:
                return status
            self._count += 1
            if was_idle and (limit == FOR_EVER or self._count < limit):
                return RUNNING
        return again


class Repeat(_Counting):
    """Run the child until it has succeeded `times` times (-1: for ever). Fails when it fails."""

    times: Input[int]

    def step(self) -> Status:
        return self._run_again_after(SUCCESS, self.times)


class RetryUntilSuccessful(_Counting):
    """Run the child until it succeeds, at most `attempts` times in all (-1: for ever)."""

    attempts: Input[int]

    def step(self) -> Status:
        return self._run_again_after(FAILURE, self.attempts)


class KeepRunningUntilFailure(Decorator):
    """Run the child again each time that it succeeds. Fails when it fails."""

    def step(self) -> Status:
        return FAILURE if self.run_child() is FAILURE else RUNNING


class Loop(Decorator):
    """Run the child once for each entry of the list `over`, with the entry in `item`. Fails when
    the child fails, and gives `if_empty` when no entry is left."""

    may_skip = True
    copies = (("over", "item", False),)
    over: Input[list[object]]
    item: Output[object]
    if_empty: Input[Literal["success", "failure", "skipped"]] = "success"

    def start(self) -> None:
        self._left = self.over[::-1]

    def step(self) -> Status:
        if not self.children[0].running:
            if not self._left:
                status = STATUSES[self.if_empty]
                return self.fail("no entry is left") if status is FAILURE else status
            self.item = self._left.pop()
        return FAILURE if self.run_child() is FAILURE else RUNNING
