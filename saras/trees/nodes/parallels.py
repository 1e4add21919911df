"""Nodes whose children run side by side. A negative count is from the end: -1 means all."""

from collections.abc import Iterator, Mapping
from typing import Any

from py_trees.common import Status

from saras.trees.node import ENDED, FAILURE, RUNNING, SKIPPED, SUCCESS, Control, Node
from saras.trees.ports import Input, NoValue


class _SideBySide(Control):
    concurrent = True

    @classmethod
    def mistakes(cls, constants: Mapping[str, Any], children: int) -> Iterator[tuple[str, str]]:
        for port, count in constants.items():
            if count > children:
                yield port, f"{count} is more than the {children} children"

    def start(self) -> None:
        self._ended: set[Node] = set()
        self._counts = dict.fromkeys(ENDED, 0)

    def _tick(self, child: Node) -> None:
        if child not in self._ended:
            status = child.run()
            if status is SKIPPED:
                self._skipped += 1
            elif status is not RUNNING:
                self._ended.add(child)
                self._counts[status] += 1

    def _threshold(self, count: int) -> int:
        if count > len(self.children):
            raise NoValue(f"{count} is more than the {len(self.children)} children")
        return count if count >= 0 else max(len(self.children) + count + 1, 0)

    _skipped = 0


class Parallel(_SideBySide):
    """Tick every child. Succeeds when `success_count` have succeeded, and fails when
    `failure_count` have failed or success is out of reach; the rest are then halted."""

    success_count: Input[int] = -1
    failure_count: Input[int] = 1

    def step(self) -> Status:
        needed, fatal = self._threshold(self.success_count), self._threshold(self.failure_count)
        skips_count, self._skipped = self.success_count < 0, 0
        for child in self.children:
            self._tick(child)
            successes, failures = self._counts.values()
            if successes + self._skipped * skips_count >= needed:
                return SUCCESS
            if failures == fatal or len(self.children) - failures < needed:
                return FAILURE
        return SKIPPED if self._skipped == len(self.children) else RUNNING


class ParallelAll(_SideBySide):
    """Tick every child until all have ended. Fails if `max_failures` or more failed."""

    max_failures: Input[int] = 1

    def step(self) -> Status:
        fatal, self._skipped = self._threshold(self.max_failures), 0
        for child in self.children:
            self._tick(child)
        if self._skipped == len(self.children):
            return SKIPPED
        if self._skipped + len(self._ended) < len(self.children):
            return RUNNING
        return FAILURE if self._counts[FAILURE] >= fatal else SUCCESS
