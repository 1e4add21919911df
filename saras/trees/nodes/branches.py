"""Nodes that choose one child by a condition or a value."""

from collections.abc import Iterator, Mapping
from typing import Any

from py_trees.common import Status

from saras.files import did_you_mean
from saras.trees.node import FAILURE, RUNNING, SKIPPED, SUCCESS, UNLIMITED, Control, Failure, Node
from saras.trees.ports import Input, NoValue


class IfThenElse(Control):
    """Tick the first child once; then the second if it succeeded, or else the third. With no third
    child, that is a failure."""

    arity = (2, 3)

    def start(self) -> None:
        self._chosen = 0

    def step(self) -> Status:
        if not self._chosen:
            answer = self.children[0].run()
            if answer is not SUCCESS and (answer is not FAILURE or len(self.children) == 2):
                return answer
            self._chosen = 1 if answer is SUCCESS else 2
        return self.children[self._chosen].run()


class WhileDoElse(Control):
    """As `if_then_else`, but the first child is asked at every tick, and a change of answer halts
    the branch that was running."""

    arity = (2, 3)

    def step(self) -> Status:
        answer = self.children[0].run()
        if answer is not SUCCESS and (answer is not FAILURE or len(self.children) == 2):
            return answer
        chosen = self.children[1 if answer is SUCCESS else 2]
        for branch in self.children[1:]:
            if branch is not chosen:
                branch.reset()
        return chosen.run()


class Switch(Control):
    """Tick the child whose place matches the first of `cases` that equals `variable`. One more
    child may take every other value; without it, another value is a failure, or a mistake if it
    is known before the run. A change of case halts the child that was running."""

    variable: Input[object]
    cases: Input[list[object]]

    @classmethod
    def mistakes(cls, constants: Mapping[str, Any], children: int) -> Iterator[tuple[str, str]]:
        if (cases := constants.get("cases")) is None or children == len(cases) + 1:
            return
        if children != len(cases):
            yield "cases", f"needs {len(cases)} children, and may have one more for other values"
        elif "variable" in constants and _case_of(constants["variable"], cases) is None:
            yield "variable", _no_case(constants["variable"], cases)

    def step(self) -> Status:
        try:
            value = self.variable
        except NoValue:
            value = None
        cases = self.cases
        place = _case_of(value, cases[: len(self.children)])
        if place is None and len(cases) == len(self.children):
            self.reset_children()
            return self.fail(_no_case(value, cases))
        chosen = self.children[-1 if place is None else place]
        self.reset_children(but=chosen)
        return chosen.run()


def _case_of(value: object, cases: list[object]) -> int | None:
    matches = (n for n, case in enumerate(cases) if case == value or str(case) == str(value))
    return next(matches, None)


def _no_case(value: object, cases: list[object]) -> str:
    names = list(map(str, cases))
    return f"'{value}' is not one of {', '.join(names)}{did_you_mean(str(value), names)}"


class TryCatch(Control):
    """Run all but the last child as a sequence. If one fails, run the last and then fail. With
    `catch_on_halt`, a halt also gives the last child one tick."""

    arity = (2, UNLIMITED)
    catch_on_halt: Input[bool] = False

    def start(self) -> None:
        self._index = self._skipped = 0
        self._caught: Failure | None = None

    def step(self) -> Status:
        *attempts, handler = self.children
        while not self._caught:
            if self._index == len(attempts):
                return SKIPPED if self._skipped == len(attempts) else SUCCESS
            status = attempts[self._index].run()
            if status is RUNNING:
                return status
            self._caught = attempts[self._index].failure if status is FAILURE else None
            self._index, self._skipped = self._index + 1, self._skipped + (status is SKIPPED)
        if handler.run() is RUNNING:
            return RUNNING
        self.context.failure = self._caught
        return FAILURE

    def halt(self) -> None:
        if self.catch_on_halt and not self._caught:
            self.children[-1].run()
            self.children[-1].reset()


class OnHalt(Control):
    """What `on_halt:` on a node becomes. Run the first child; if it is halted, run the second.

    The clean-up has its first tick at once. If it needs more it goes on beside the rest of the
    tree, and the mission does not end before it.
    """

    arity = (2, 2)

    def start(self) -> None:
        clean_up = self.children[1]
        if clean_up in self.context.clean_ups:
            self.context.clean_ups.remove(clean_up)
            clean_up.reset()

    def step(self) -> Status:
        return self.children[0].run()

    def halt(self) -> None:
        if self.children[1].run() is RUNNING:
            self.context.clean_ups.append(self.children[1])

    def reset_children(self, but: Node | None = None) -> None:
        self.children[0].reset()  # a clean-up outlives its branch
