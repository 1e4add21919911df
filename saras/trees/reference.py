"""The library in words: for the terminal, and as the reference page."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby

from saras.trees.btcpp.model import attribute_text
from saras.trees.library import ALIASES, NodeType
from saras.trees.ports import NO_DEFAULT, Port, Role
from saras.trees.signatures import children_wanted
from saras.trees.sources import Definition, is_blank
from saras.trees.syntax import spelt

_WIDTH = 100
_PAGE_HEAD = """# Node reference

Every node that ships with Saras. This page is generated from their declarations by
`saras nodes --format markdown > docs/nodes.md`. [The language](language.md) says how to write them.
"""


def listing(kinds: Iterable[NodeType]) -> str:
    """A line for each node, under the title of its group."""
    lines = []
    for title, group in _groups(kinds):
        lines.append(f"\n{title}")
        for kind in group:
            summary = textwrap.shorten(_paragraphs(kind)[0].partition(". ")[0].rstrip("."), 70)
            lines.append(f"  {kind.name:<27} {summary}".rstrip())
    return "\n".join(lines).strip()


def entry(kind: NodeType) -> str:
    """All about one node."""
    paragraphs = [textwrap.fill(text, _WIDTH) for text in _paragraphs(kind) if text]
    ports = [
        f"  {name:<18} {port.role.value:<7} {port.type.name}{_default(port, '; {}')}"
        for name, port in kind.ports.items()
    ]
    return "\n".join([f"{kind.name}: {_facts(kind)}", *paragraphs, *ports])


def markdown(kinds: Iterable[NodeType], libraries: Mapping[str, Iterable[Definition]]) -> str:
    """`libraries` holds the subtrees of each file that missions can include by name."""
    blocks = [_PAGE_HEAD.strip()]
    for title, group in _groups(kinds):
        blocks.append(f"## {title}")
        for kind in group:
            text = [textwrap.fill(text, _WIDTH) for text in _paragraphs(kind) if text]
            blocks += [f"### `{kind.name}`", f"*{_facts(kind)}*", *text]
            rows = [
                f"| `{name}` | {port.role.value} | {port.type.name} | {_default(port, '{}')} |"
                for name, port in kind.ports.items()
            ]
            blocks += _table("port | direction | type | default", rows)
    for name, subtrees in libraries.items():
        rows = [f"| `{one.name}` | {_signature(one)} | {one.description} |" for one in subtrees]
        blocks += [f"## Subtrees of `include: [{name}]`", *_table("subtree | ports | job", rows)]
    return "\n\n".join(blocks)


def _table(header: str, rows: list[str]) -> list[str]:
    rule = "|" + "---|" * (header.count("|") + 1)
    return ["\n".join([f"| {header} |", rule, *rows])] if rows else []


def _signature(subtree: Definition) -> str:
    params = [
        f"`{name}`" if is_blank(value) else f"`{name}: {spelt(value)}`"
        for name, value in subtree.params.items()
    ]
    return ", ".join([*params, *(f"`{name}` (output)" for name in subtree.outputs)])


def _groups(kinds: Iterable[NodeType]) -> Iterator[tuple[str, Iterator[NodeType]]]:
    for module, group in groupby(kinds, lambda kind: kind.module):
        name = module.rpartition(".")[2]
        if module.startswith("saras.trees."):
            yield f"Built in: {name}", group
        else:
            yield (
                f"Leaves: {name}"
                if module.startswith("saras.")
                else f"Plugin: {name.partition('#')[0]}",
                group,
            )


def _paragraphs(kind: NodeType) -> list[str]:
    return [" ".join(text.split()) for text in kind.description.split("\n\n")]


def _facts(kind: NodeType) -> str:
    facts = [kind.category]
    if kind.category == "control":
        facts.append(children_wanted(*kind.node.arity))
    facts += [f"{port.role.value} {port.capability}" for port in kind.needs]
    if aliases := [alias for alias, name in ALIASES.items() if name == kind.name]:
        facts.append(f"also called {', '.join(aliases)}")
    return "; ".join(facts)


def _default(port: Port, layout: str) -> str:
    if port.role is Role.OUTPUT:
        return ""
    if port.default is NO_DEFAULT:
        return layout.format("required")
    return layout.format("optional" if port.default is None else attribute_text(port.default))
