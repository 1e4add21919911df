"""Imported trees as YAML that reads as if a person had written it, comments included."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

import yaml

WIDTH = 100
_PLAIN = re.compile(r"(-?[\w$./+])[\w$./+*=<>()-]*( [\w$./+*=<>()-]+)*", re.ASCII)


@dataclass
class Draft:
    """A node whose ports are YAML text already."""

    kind: str
    ports: dict[str, str] = field(default_factory=dict)
    children: list[Draft] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)


def scalar(text: str) -> str:
    """Quoted only if it must be, so that 0.30 stays a number and keeps its spelling."""
    if _PLAIN.fullmatch(text) and text.lower() != "null":
        return text
    readable = text.isprintable()
    return yaml.safe_dump(text, default_style='"', width=2**30, allow_unicode=readable).strip()


def flow_list(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def flow_mapping(entries: Mapping[str, str]) -> str:
    return "{" + ", ".join(f"{scalar(key)}: {text}" for key, text in entries.items()) + "}"


def mapping_lines(key: str, entries: Mapping[str, str], indent: int = 0) -> list[str]:
    """On one line if it fits."""
    line = f"{scalar(key)}: {flow_mapping(entries)}"
    if indent + len(line) <= WIDTH:
        return [line]
    return [f"{scalar(key)}:", *(f"  {scalar(name)}: {text}" for name, text in entries.items())]


def comment_lines(comments: Iterable[str]) -> Iterator[str]:
    for comment in comments:
        for line in textwrap.dedent(comment).strip().splitlines():
            yield ("# " + "".join(c if c.isprintable() else " " for c in line)).rstrip()


def under(key: str, node: Draft, indent: int = 0) -> list[str]:
    lines = [*comment_lines(node.comments), *_node_lines(node, indent + 2)]
    return [f"{key}:", *indented(lines)]


def indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" for line in lines]


def _node_lines(node: Draft, indent: int) -> list[str]:
    if not node.children:
        return mapping_lines(node.kind, node.ports, indent) if node.ports else [scalar(node.kind)]
    body = [f"{scalar(name)}: {text}" for name, text in node.ports.items()]
    if not body:
        body = _items(node.children, indent + 2)
    elif len(node.children) == 1:
        body += under("child", node.children[0], indent + 2)
    else:
        body += ["children:", *indented(_items(node.children, indent + 4))]
    return [f"{scalar(node.kind)}:", *indented(body)]


def _items(nodes: list[Draft], indent: int) -> list[str]:
    lines: list[str] = []
    for node in nodes:
        first, *rest = _node_lines(node, indent + 2)
        lines += [*comment_lines(node.comments), f"- {first}", *indented(rest)]
    return lines
