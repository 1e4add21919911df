"""Nodes that tick their children in order. A skipped child is passed over."""

from typing import ClassVar

from py_trees.common import Status

from saras.trees.node import FAILURE, RUNNING, SKIPPED, SUCCESS, Control


class _InOrder(Control):
    moves_on: ClassVar[Status]
    pauses: ClassVar[bool] = False  # for a tick, after a child that ended at once
    _index = 0

    def start(self) -> None:
        self._index = self._skipped = 0

    def step(self) -> Status:
        children, moves_on = self.children, self.moves_on
        while self._index < len(children):
            child = children[self._index]
            was_idle = child.idle
            status = child.run()
            if status is SKIPPED:
                self._skipped += 1
            elif status is not moves_on:
                return status
            self._index += 1
            if self.pauses and was_idle and status is moves_on and self._index < len(children):
                return RUNNING
        self._index = 0
        return SKIPPED if self._skipped == len(children) else moves_on


class Sequence(_InOrder):
    """Tick the children in turn, resuming the one that is running. Fails at the first failure."""

    moves_on = SUCCESS


class Fallback(_InOrder):
    """Try the children in turn, resuming the one that is running. Succeeds at the first success."""

    moves_on = FAILURE


class AsyncSequence(Sequence):
    """A sequence that leaves a tick between children, so that a reactive parent can cut in."""

    pauses = True


class AsyncFallback(Fallback):
    """A fallback that leaves a tick between children, so that a reactive parent can cut in."""

    pauses = True


class SequenceWithMemory(AsyncSequence):
    """A sequence that, after a failure or a halt, starts again from the child it had reached."""

    def start(self) -> None:
        self._skipped = 0


class _Reactive(Control):
    moves_on: ClassVar[Status]

    def step(self) -> Status:
        result = SKIPPED
        for child in self.children:
            status = child.run()
            if status is RUNNING:
                self.reset_children(but=child)
            if status is self.moves_on:
                result = status
            elif status is not SKIPPED:
                return status
        return result


class ReactiveSequence(_Reactive):
    """A sequence that starts again at each tick: an earlier child that stops succeeding halts a
    later one."""

    moves_on = SUCCESS


class ReactiveFallback(_Reactive):
    """A fallback that starts again at each tick: an earlier child that stops failing halts a later
    one."""

    moves_on = FAILURE
