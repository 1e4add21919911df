"""Mistakes in the shape of a tree: nodes that can never run, and rivals for one actuator."""

from __future__ import annotations

from collections.abc import Iterator

from saras.files import InputError
from saras.trees.nodes import basics, decorators, loops, sequences
from saras.trees.nodes.calls import Subtree
from saras.trees.plan import Plan
from saras.trees.ports import Role

_SUCCEED, _FAIL = "succeeds", "fails"
_EITHER = frozenset({_SUCCEED, _FAIL})
_FIXED = {
    basics.AlwaysSuccess: {_SUCCEED},
    basics.AlwaysFailure: {_FAIL},
    basics.Fail: {_FAIL},
    basics.Finish: set(),
    loops.KeepRunningUntilFailure: {_FAIL},
}
_SEQUENCES = (sequences.Sequence, sequences.ReactiveSequence)
_FALLBACKS = (sequences.Fallback, sequences.ReactiveFallback)


def structural_mistakes(root: Plan) -> list[InputError]:
    mistakes = [mistake for plan in root.walk() for mistake in _rivals(plan)]
    _endings(root, mistakes)
    return mistakes


def _endings(plan: Plan, mistakes: list[InputError]) -> frozenset[str]:
    """The ways in which a node might let its parent go on. Being skipped counts as both."""
    node, below = plan.type.node, [_endings(child, mistakes) for child in plan.children]
    if node in _FIXED:
        return frozenset(_FIXED[node])
    if not below:
        return _EITHER
    if issubclass(node, _SEQUENCES + _FALLBACKS):
        return _in_order(plan, below, _SUCCEED if issubclass(node, _SEQUENCES) else _FAIL, mistakes)
    if node in (Subtree, basics.State):
        return below[0]
    if node is decorators.Inverter:
        return frozenset(_FAIL if ending == _SUCCEED else _SUCCEED for ending in below[0])
    if node is decorators.ForceSuccess and not _may_be_skipped(plan):
        return frozenset({_SUCCEED})
    if node is decorators.ForceFailure and not _may_be_skipped(plan):
        return frozenset({_FAIL})
    if node is loops.Repeat and plan.constants().get("times") == loops.FOR_EVER:
        return _EITHER if _may_be_skipped(plan) else frozenset({_FAIL})
    return _EITHER


def _may_be_skipped(plan: Plan) -> bool:
    return any(part.type.node.may_skip for part in plan.walk())


def _in_order(
    plan: Plan, below: list[frozenset[str]], moves_on: str, mistakes: list[InputError]
) -> frozenset[str]:
    stops: frozenset[str] = frozenset()
    for index, endings in enumerate(below):
        stops |= endings - {moves_on}
        if moves_on not in endings:
            for later in plan.children[index + 1 :][:1]:
                blocker = plan.children[index]
                why = f"never {moves_on}" if endings else "ends the mission"
                cause = f"'{blocker.name}' on line {blocker.place.line} {why}"
                mistakes.append(later.place.error(f"'{later.name}' can never run: {cause}"))
            return stops
    return stops | {moves_on}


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
