"""A running tree as lines of text, opened only along the branches that are running."""

from collections.abc import Iterator
from typing import NamedTuple

from rich.text import Text

from saras.trees import Status, Tree
from saras.trees.node import Node
from saras.viewer.console import plain


class _Look(NamedTuple):
    mark: str
    ascii_mark: str
    colour: str


_IDLE = _Look("·", ".", "dim")
_LOOKS = {
    Status.RUNNING: _Look("▶", ">", "yellow"),
    Status.SUCCESS: _Look("✓", "+", "green"),
    Status.FAILURE: _Look("✗", "x", "red"),
}
_GUIDES, _ASCII_GUIDES = ("├ ", "└ ", "│ "), ("+ ", "` ", "| ")
_BELOW_THE_LEAF = 3  # lines kept in view under the running leaf


def tree_lines(tree: Tree, height: int, ascii_only: bool = False) -> list[Text]:
    """At most `height` lines, which include the first running leaf."""
    rows = list(_rows(tree.root.children[0], "", "", _ASCII_GUIDES if ascii_only else _GUIDES))
    focus = next((at for at, (_, node) in enumerate(rows) if _is_at_work(node)), 0)
    end = min(len(rows), max(height, focus + 1 + min(_BELOW_THE_LEAF, height - 1)))
    return [_line(guide, node, ascii_only) for guide, node in rows[max(0, end - height) : end]]


def working_leaves(tree: Tree) -> list[str]:
    return [node.name for node in tree.nodes if _is_at_work(node)]


def _is_at_work(node: Node) -> bool:
    return node.running and not node.children


def _rows(
    node: Node, guide: str, indent: str, guides: tuple[str, ...]
) -> Iterator[tuple[str, Node]]:
    yield guide, node
    branch, last_branch, trunk = guides
    for child in node.children if node.running else ():
        own, below = (last_branch, "  ") if child is node.children[-1] else (branch, trunk)
        yield from _rows(child, indent + own, indent + below, guides)


def _line(guide: str, node: Node, ascii_only: bool) -> Text:
    look = _IDLE if node.idle else _LOOKS.get(node.status, _IDLE)
    line = Text.assemble(
        (guide, "dim"), no_wrap=True, overflow="crop" if ascii_only else "ellipsis"
    )
    line.append(f"{look.ascii_mark if ascii_only else look.mark} ", look.colour)
    bold = _is_at_work(node) or (node.running and node.kind == "state")
    line.append(plain(node.name, "bold" if bold else "dim" if look is _IDLE else ""))
    if note := _note(node):
        line.append(plain(f"  {note}", look.colour))
    ports = " ".join(f"{port}={value}" for port, value in node.plan.written.items())
    if ports and not note:
        line.append(plain(f"  {ports}", "dim"))
    return line


def _note(node: Node) -> str:
    if node.idle:
        return ""
    failed = node.status is Status.FAILURE and not node.running
    return node.failure.reason if failed and node.failure else str(node.feedback_message)
