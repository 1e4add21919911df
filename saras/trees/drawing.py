"""A tree as text, as a Mermaid flowchart or as Graphviz dot."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping

from saras.trees.plan import Plan

_MERMAID_SHAPES = {"action": "()", "condition": "([])", "decorator": "{{}}", "subtree": "[[]]"}
_DOT_SHAPES = {"condition": "ellipse", "decorator": "hexagon", "subtree": "box3d"}


def label(plan: Plan) -> str:
    kind = plan.type.name
    title = kind if plan.name == kind else f"{kind} '{plan.name}'"
    ports = ", ".join(f"{port}: {plan.spelt(port)}" for port in plan.written)
    return f"{title} ({ports})" if ports else title


def as_text(root: Plan, remarks: Mapping[Plan, str] | None = None) -> str:
    """With `remarks`, a subtree that has none is left closed."""

    def lines(plan: Plan, first: str, rest: str) -> Iterator[str]:
        yield f"{first}{label(plan)}{remarks.get(plan, '') if remarks else ''}"
        if remarks and plan.type.category == "subtree" and plan not in remarks and first:
            return
        for child in plan.children:
            last = child is plan.children[-1]
            yield from lines(
                child, rest + ("└─ " if last else "├─ "), rest + ("   " if last else "│  ")
            )

    return "\n".join(lines(root, "", ""))


def as_mermaid(root: Plan) -> str:
    ids = _ids(root)
    lines = ["flowchart LR"]
    for plan, name in ids.items():
        shape = _MERMAID_SHAPES.get(plan.type.category, "[]")
        text = "".join(f"#{ord(c)};" if c in '"#<>&`$\n' else c for c in label(plan))
        lines.append(f'  {name}{shape[: len(shape) // 2]}"{text}"{shape[len(shape) // 2 :]}')
    lines += [f"  {ids[plan]} --> {ids[child]}" for plan in ids for child in plan.children]
    return "\n".join(lines)


def as_dot(root: Plan) -> str:
    ids = _ids(root)
    lines = ["digraph mission {", "  ordering=out;"]
    for plan, name in ids.items():
        text = json.dumps(label(plan), ensure_ascii=False)
        style = ", style=rounded" if plan.type.category == "action" else ""
        shape = _DOT_SHAPES.get(plan.type.category, "box")
        lines.append(f"  {name} [label={text}, shape={shape}{style}];")
    lines += [f"  {ids[plan]} -> {ids[child]};" for plan in ids for child in plan.children]
    return "\n".join([*lines, "}"])


def folded(plan: Plan, depth: int) -> Plan:
    """The same tree, with subtrees opened only so many levels down."""
    depth -= plan.type.category == "subtree"
    children = [folded(child, depth) for child in plan.children] if depth >= -1 else []
    return Plan(plan.type, plan.name, plan.place, children=children, written=plan.written)


def _ids(root: Plan) -> dict[Plan, str]:
    return {plan: f"n{number}" for number, plan in enumerate(root.walk())}
