"""The node at the top of every tree, which knows how a mission ends."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from saras.trees.node import FAILURE, RUNNING, SUCCESS, Decorator, Finished


class Root(Decorator):
    """Its tick is the tree's, so py_trees' own tools can drive it."""

    _result: Status | None = None  # held back while a clean-up runs

    def tick(self) -> Iterator[Behaviour]:
        self.tick_tree()
        yield from self.context.visited

    def tick_tree(self) -> Status:
        context = self.context
        context.forget_changes()
        if context.finish and not self.running:
            return self.status
        try:
            status = self.run()
        except BaseException:
            context.outcome = "error"
            context.reason = context.failure.reason if context.failure else ""
            self._halt_clean_ups()
            context.errors.clear()
            raise
        if context.errors:
            context.outcome, context.reason = "error", f"a halt raised {context.errors[0]!r}"
            self.stop()
        return status

    def start(self) -> None:
        self._result, self.context.outcome, self.context.reason = None, None, ""

    def step(self) -> Status:
        context = self.context
        with contextlib.suppress(Finished):
            for clean_up in list(context.clean_ups):
                clean_up.run()
            if self._result is None and (status := self.run_child()) is not RUNNING:
                self._end(FAILURE if status is FAILURE else SUCCESS)
        if context.finish:
            self._result = context.finish
            self.reset_children()
        context.clean_ups = [clean_up for clean_up in context.clean_ups if clean_up.running]
        return RUNNING if self._result is None or context.clean_ups else self._result

    def _end(self, result: Status) -> None:
        context, failure = self.context, self.children[0].failure
        self._result = result
        if not context.finish:
            context.outcome = result.name.lower()
            context.reason = failure.reason if failure and result is FAILURE else ""

    def stop(self, new_status: Status = Status.INVALID) -> None:
        self.reset()
        self._halt_clean_ups()
        errors, self.context.errors = self.context.errors, []
        if errors:
            raise errors[0]

    def _halt_clean_ups(self) -> None:
        while self.context.clean_ups:
            self.context.clean_ups.pop().reset()
