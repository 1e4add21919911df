"""Nav2's control nodes, with Nav2's semantics."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from py_trees.common import Status

from saras.trees.clock import has_passed
from saras.trees.node import ENDED, FAILURE, RUNNING, SKIPPED, SUCCESS, Control, Decorator
from saras.trees.ports import Input, Role
from saras.units import Hertz


class PipelineSequence(Control):
    """A sequence that goes on ticking the earlier children while a later one runs. Fails when any
    fails, and succeeds when the last does."""

    concurrent = True

    def start(self) -> None:
        self._furthest = 0

    def step(self) -> Status:
        skipped = 0
        for index, child in enumerate(self.children):
            status = child.run()
            if status is FAILURE:
                return status
            if status is RUNNING and index >= self._furthest:
                self._furthest = index
                return status
            skipped += status is SKIPPED
        return SKIPPED if skipped == len(self.children) else SUCCESS


class NonblockingSequence(Control):
    """Tick every child at every tick. Fails when any fails, and succeeds when none is running."""

    concurrent = True

    def step(self) -> Status:
        result = SUCCESS
        for child in self.children:
            status = child.run()
            if status is FAILURE:
                return status
            result = RUNNING if status is RUNNING else result
        return result


class PersistentSequence(Control):
    """A sequence that keeps its place in the key `current_child_idx`, and so outlasts a halt."""

    current_child_idx: Annotated[int, Role.INOUT] = 0

    def step(self) -> Status:
        for index in range(max(0, self.current_child_idx), len(self.children)):
            self.current_child_idx = index
            status = self.children[index].run()
            if status is RUNNING:
                return status
            if status is FAILURE:
                self.current_child_idx = 0
                return status
        self.current_child_idx = 0
        return SUCCESS


class Recovery(Control):
    """Run the first child. Each time that it fails, up to `retries` times, run the second and try
    again. Fails when the second fails."""

    arity = (2, 2)
    retries: Input[int] = 1

    def start(self) -> None:
        self._recoveries, self._recovering = 0, False

    def step(self) -> Status:
        task, remedy = self.children
        while True:
            if not self._recovering:
                status = task.run()
                if status is not FAILURE or self._recoveries >= self.retries:
                    return status
                task.reset()
                self._recovering = True
            status = remedy.run()
            if status is not SUCCESS:
                return FAILURE if status is SKIPPED else status
            remedy.reset()
            self._recoveries, self._recovering = self._recoveries + 1, False


class RoundRobin(Control):
    """A fallback that starts after the child that ended last. Fails when all have failed in a row
    or, unless `wrap_around`, on passing the last child."""

    wrap_around: Input[bool] = False
    _index = 0

    def start(self) -> None:
        self._failed = self._skipped = 0

    def step(self) -> Status:
        count = len(self.children)
        while self._failed + self._skipped < count:
            status = self.children[self._index].run()
            if status is RUNNING:
                return status
            self._index = (self._index + 1) % count
            if self._index == 0 and not self.wrap_around:
                break
            if status is SUCCESS:
                return status
            self._failed += status is FAILURE
            self._skipped += status is SKIPPED
        self._index = 0
        return SKIPPED if self._skipped == count else FAILURE

    def halt(self) -> None:
        self._index = 0


class RateController(Decorator):
    """Start the child at most `hz` times a second, and be running in between. Meant for
    an early child of a `pipeline_sequence`."""

    hz: Input[Hertz] = 10.0

    @classmethod
    def mistakes(cls, constants: Mapping[str, Any], children: int) -> Iterator[tuple[str, str]]:
        if constants.get("hz", 1) <= 0:
            yield "hz", "must be above zero"

    def step(self) -> Status:
        if self.idle:
            self._since = self.clock.now()
        elif not self.children[0].running and not self._is_due():
            return RUNNING
        status = self.run_child()
        if status is SUCCESS:
            self._since = self.clock.now()
        return status

    def _is_due(self) -> bool:
        return self.hz > 0 and has_passed(self.clock, 1 / self.hz, self._since)


class SingleTrigger(Decorator):
    """Run the child to its end once, and then fail until the parent starts afresh."""

    def step(self) -> Status:
        if self.idle:
            self._spent = False
        if self._spent:
            return self.fail("its one trigger is spent")
        status = self.run_child()
        self._spent = status in ENDED
        return status
