"""A running tree as lines of text, opened only along the branches that are running.

A running node whose only child has children shares its line with it, which keeps deep trees short.
"""

from collections.abc import Iterator

from rich.text import Text

from saras.trees import Status, Tree
from saras.trees.node import Node
from saras.viewer.console import plain

_IDLE = Status.INVALID
_LOOKS = {
    _IDLE: ("·", "dim"),
    Status.RUNNING: ("▶", "yellow"),
    Status.SUCCESS: ("✓", "green"),
    Status.FAILURE: ("✗", "red"),
}
_AS_ASCII = str.maketrans("·▶✓✗├└│", ".>+x|`|")
_BELOW_THE_LEAF = 3  # lines kept in view under the running leaf

_Row = tuple[str, list[Node]]


def tree_lines(tree: Tree, height: int, ascii_only: bool = False) -> list[Text]:
    """At most `height` lines, which include the first running leaf."""
    rows = list(_rows(tree.root.children[0], "", ""))
    focus = next((at for at, (_, chain) in enumerate(rows) if _is_at_work(chain[-1])), 0)
    end = min(len(rows), max(height, focus + 1 + min(_BELOW_THE_LEAF, height - 1)))
    # A reactive parent makes its conditions idle at once, but their answers are still news.
    just_ticked = {change.node for change in tree.changes}
    lines = []
    for guide, chain in rows[max(0, end - height) : end]:
        node = chain[-1]
        status = _IDLE if node.idle and node not in just_ticked else node.status
        line = _line(guide, chain, status)
        if ascii_only:
            line.plain, line.overflow = line.plain.translate(_AS_ASCII), "crop"
        lines.append(line)
    return lines


def working_leaves(tree: Tree) -> list[str]:
    return [node.name for node in tree.nodes if _is_at_work(node)]


def _is_at_work(node: Node) -> bool:
    return node.running and not node.children


def _rows(node: Node, guide: str, indent: str) -> Iterator[_Row]:
    chain = [node]
    while len(node.children) == 1 and node.children[0].running and node.children[0].children:
        node = node.children[0]
        chain.append(node)
    yield guide, chain
    for child in node.children if node.running else ():
        own, below = ("└ ", "  ") if child is node.children[-1] else ("├ ", "│ ")
        yield from _rows(child, indent + own, indent + below)


def _line(guide: str, chain: list[Node], status: Status) -> Text:
    mark, colour = _LOOKS[status]
    line = Text.assemble((guide, "dim"), (f"{mark} ", colour), no_wrap=True, overflow="ellipsis")
    line.append(Text(" > ", "dim").join(_label(node, status) for node in chain))
    node = chain[-1]
    note = node.failure.reason if status is Status.FAILURE and node.failure else ""
    if status is not _IDLE and (note := note or node.feedback_message):
        line.append(plain(f"  {note}", colour))
    return line


def _label(node: Node, status: Status) -> Text:
    """Its name and its ports, less those that only hand on a key of the same name."""
    bold = _is_at_work(node) or (node.running and node.kind == "state")
    written = ((port, node.plan.spelt(port)) for port in node.plan.written)
    ports = (f" {port}={text}" for port, text in written if text != f"${port}")
    name = plain(node.name, "bold" if bold else "dim" if status is _IDLE else "")
    return Text.assemble(name, plain("".join(ports), "dim"))
