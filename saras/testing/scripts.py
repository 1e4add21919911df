"""Scripts of statuses, and the nodes that play them in place of a leaf or a subtree."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from saras.files import did_you_mean
from saras.trees import Status
from saras.trees.declared import Declared
from saras.trees.node import FAILURE, RUNNING, SUCCESS, Node
from saras.trees.nodes.basics import State
from saras.trees.nodes.calls import Subtree
from saras.trees.nodes.sequences import Sequence
from saras.trees.plan import Plan

_STATUSES = {"success": SUCCESS, "failure": FAILURE, "running": RUNNING}

Answer = Status | bool
Steps = str | Answer | Iterable[Answer] | Callable[[], Answer]


class Script:
    """What a replaced node answers at each tick. The last answer is then repeated.

    The steps are text such as "running*3 failure success", statuses, booleans, or a function to
    ask at each tick. `reason` goes with a failure, and the keywords are outputs to write with a
    success.
    """

    def __init__(self, steps: Steps, reason: str = "", **outputs: Any) -> None:
        self.reason, self.outputs = reason, outputs
        self._ask: Callable[[], Answer] = steps if callable(steps) else self._pop
        self._left: list[Answer] = [] if callable(steps) else _listed(steps)[::-1]

    def answer(self) -> Status:
        answer = self._ask()
        return answer if isinstance(answer, Status) else SUCCESS if answer else FAILURE

    def _pop(self) -> Answer:
        return self._left.pop() if len(self._left) > 1 else self._left[0]


def _listed(steps: str | Answer | Iterable[Answer]) -> list[Answer]:
    if isinstance(steps, Status | bool):
        return [steps]
    answers: list[Answer] = []
    for step in steps.replace(",", " ").split() if isinstance(steps, str) else steps:
        if isinstance(step, str):
            match = re.fullmatch(r"(success|failure|running)(?:\*(\d+))?", step.lower())
            if not match:
                raise ValueError(f"'{step}' is not a status{did_you_mean(step, _STATUSES)}")
            answers += [_STATUSES[match[1]]] * int(match[2] or 1)
        else:
            answers.append(step)
    if not answers:
        raise ValueError("a script needs at least one status")
    return answers


class _StandIn(Subtree):
    """Its type's `source` gives the script, which a test may change at any time."""

    def step(self) -> Status:
        script: Script = self.plan.type.source()
        status = script.answer()
        if status is SUCCESS:
            for name, value in script.outputs.items():
                if name not in self._wires:
                    hint = did_you_mean(name, self._wires)
                    raise ValueError(f"'{self.kind}' has no output '{name}'{hint}")
                self._wires[name].write(value)
        return self.fail(script.reason or f"{self.name} failed") if status is FAILURE else status


def with_stand_ins(plan: Plan, scripts: Mapping[str, Script], others: Steps | None) -> Plan:
    """The plan with the named nodes replaced, and with `others` every leaf that needs defining.

    A state keeps its place and has its child replaced. A declared decorator or control node passes
    its ticks on, as a sequence.
    """
    key = next((name for name in (plan.name, plan.type.name) if name in scripts), None)
    if key is not None and plan.type.node is State:
        return replace(plan, children=[_stand_in(plan.children[0], lambda: scripts[key])])
    if key is not None:
        return _stand_in(plan, lambda: scripts[key])
    if others is not None and not plan.children and not _is_built_in(plan.type.node):
        script = Script(others)
        return _stand_in(plan, lambda: script)
    kind = plan.type
    if plan.children and issubclass(kind.node, Declared):
        kind = replace(kind, node=Sequence)
    children = [with_stand_ins(child, scripts, others) for child in plan.children]
    return replace(plan, type=kind, children=children)


def _is_built_in(node: type[Node]) -> bool:
    return node.__module__ not in (Subtree.__module__, Declared.__module__)


def _stand_in(plan: Plan, script: Callable[[], Script]) -> Plan:
    kind = replace(plan.type, node=_StandIn, needs=(), source=script)
    return replace(plan, type=kind, children=[])
