"""Mistakes in the shape of a tree: impossible ports, unreachable nodes, rivals for an actuator."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise

from saras.files import InputError
from saras.trees.nodes import basics, decorators, loops, sequences
from saras.trees.nodes.calls import Subtree
from saras.trees.plan import Plan
from saras.trees.ports import Role

_SUCCEED, _FAIL = "success", "failure"
_EITHER = frozenset({_SUCCEED, _FAIL})
_FIXED = {
    basics.AlwaysSuccess: {_SUCCEED},
    basics.AlwaysFailure: {_FAIL},
    basics.Fail: {_FAIL},
    basics.Finish: set(),
    loops.KeepRunningUntilFailure: {_FAIL},
}


def structural_mistakes(root: Plan, fixed: Mapping[str, object]) -> list[InputError]:
    """`fixed` holds the values of the keys that never change."""
    mistakes: list[InputError] = []
    endings = possible_endings(root)
    for plan in root.walk():
        mistakes += [*_rivals(plan), *_unreachable(plan, endings)]
        for port, cause in plan.type.node.mistakes(plan.constants(fixed), len(plan.children)):
            mistakes.append(plan.written[port].place.error(f"{port}: {cause}"))
    return mistakes


def possible_endings(root: Plan) -> dict[Plan, frozenset[str]]:
    """How each node might let its parent go on. Being skipped counts as both ways."""
    endings: dict[Plan, frozenset[str]] = {}
    for plan in reversed(list(root.walk())):
        endings[plan] = _endings(plan, [endings[child] for child in plan.children])
    return endings


def _endings(plan: Plan, below: list[frozenset[str]]) -> frozenset[str]:
    node = plan.type.node
    if node in _FIXED:
        return frozenset(_FIXED[node])
    if not below:
        return _EITHER
    if moves_on := _moves_on(plan):
        reached = next((n for n, one in enumerate(below, 1) if moves_on not in one), len(below))
        return frozenset().union(*below[:reached]) - ({moves_on} - below[reached - 1])
    if node in (Subtree, basics.State):
        return below[0]
    if node is decorators.Inverter:
        return frozenset(_FAIL if ending == _SUCCEED else _SUCCEED for ending in below[0])
    if node is decorators.ForceSuccess and not _may_be_skipped(plan):
        return frozenset({_SUCCEED})
    if node is decorators.ForceFailure and not _may_be_skipped(plan):
        return frozenset({_FAIL})
    if node is loops.Repeat and plan.constants({}).get("times") == loops.FOR_EVER:
        return _EITHER if _may_be_skipped(plan) else frozenset({_FAIL})
    return _EITHER


def _may_be_skipped(plan: Plan) -> bool:
    return any(part.type.node.may_skip for part in plan.walk())


def _moves_on(plan: Plan) -> str | None:
    """After which ending of a child a sequence or a fallback goes on to the next."""
    if issubclass(plan.type.node, sequences.Sequence | sequences.ReactiveSequence):
        return _SUCCEED
    is_fallback = issubclass(plan.type.node, sequences.Fallback | sequences.ReactiveFallback)
    return _FAIL if is_fallback else None


def _unreachable(plan: Plan, endings: Mapping[Plan, frozenset[str]]) -> Iterator[InputError]:
    moves_on = _moves_on(plan)
    for blocker, later in pairwise(plan.children if moves_on else ()):
        if moves_on not in endings[blocker]:
            why = f"never ends in {moves_on}" if endings[blocker] else "never returns"
            cause = f"'{blocker.name}' on line {blocker.place.line} {why}"
            yield later.place.error(f"'{later.name}' is unreachable: {cause}")
            return


def _rivals(plan: Plan) -> Iterator[InputError]:
    if not plan.type.node.concurrent:
        return
    earlier: dict[str, Plan] = {}
    for branch in plan.children:
        owners = {
            port.capability: leaf
            for leaf in reversed(list(branch.walk()))
            for port in leaf.type.needs
            if port.role is Role.OWNS
        }
        for actuator in owners.keys() & earlier.keys():
            first, second = earlier[actuator], owners[actuator]
            yield second.place.error(
                f"'{second.name}' and '{first.name}' ({first.place}) both need the "
                f"{actuator.lower()}, in two branches of the '{plan.name}' at {plan.place}"
            )
        earlier = owners | earlier
