"""What a tree is, and what it does: its nodes' statuses, its states and its blackboard."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from saras.trees import Status, Tree
from saras.trees.node import Node
from saras.viewer.report.messages import Body, Message, Topics
from saras.viewer.report.values import Descriptions, describe

_FAILED = ("failure", "error")


def outline(tree: Tree) -> Body:
    """All of a tree that never changes. A node's number is its place in `nodes`."""
    sources = tree.mission.sources
    files = {str(path): number for number, path in enumerate(sources)}
    return {
        "files": [{"name": Path(path).name, "text": text} for path, text in sources.items()],
        "kinds": {node.kind: node.plan.type.description.split("\n\n")[0] for node in tree.nodes},
        "nodes": [
            {
                "name": node.name,
                "kind": node.kind,
                "category": node.plan.type.category,
                "parent": node.parent.number if node.parent else None,
                "file": files.get(str(node.place.path)),
                "line": node.place.line,
                "written": {port: node.plan.spelt(port) for port in node.plan.written},
            }
            for node in tree.nodes
        ],
    }


class TreeReport:
    """Looks only at the nodes that a tick reached. `entered` are those that it started."""

    def __init__(self, name: str, tree: Tree) -> None:
        self.entered: list[int] = []
        self._tree, self._topics = tree, Topics(f"/{name}")
        self._statuses: dict[Node, str] = {}
        self._earlier: set[Node] = set()  # not ticked since their parents last started
        self._running: set[Node] = set()
        self._reached: list[Node] = []
        self._last_changes: object = None
        self._signs: dict[Node, object] = {}
        self._spans: list[Body] = []
        self._open_spans: dict[Node, int] = {}
        self._blackboard = Descriptions()

    def before_the_start(self) -> Iterator[Message]:
        return self._values(0.0)

    def after_tick(self, time: float) -> Iterator[Message]:
        root = self._tree.root
        if root in self._statuses and root not in self._running:
            yield from self._take(time, [])  # it has ended, and its `changes` are old ones
        elif (changes := (root.context.changed, root.context.events)) != self._last_changes:
            self._last_changes = changes  # most ticks repeat the one before
            yield from self._take(time, self._tree.changes)
        yield from self._values(time)

    def after_the_end(self, time: float) -> Iterator[Message]:
        yield from self._take(time, list(self._unseen_changes()))
        yield from self._values(time)

    def _take(self, time: float, changes: Sequence[tuple[Node, str]]) -> Iterator[Message]:
        spans: dict[str, Body] = {}
        reached, self.entered = set(self._running), []
        for node, event in changes:
            reached.add(node)
            if node not in self._running:
                self.entered.append(node.number)
                ticked_before = [child for child in node.children if child in self._statuses]
                self._earlier.update(ticked_before)
                reached.update(ticked_before)
            self._earlier.discard(node)
            self._statuses[node] = event
            (self._running.add if event == "running" else self._running.discard)(node)
            if node.kind == "state":
                spans |= self._span(time, node, event)
                self._last_changes = None  # each stay counts, however like the last it is
        self._reached = sorted(reached, key=lambda node: node.number)
        self._signs.clear()
        listed = [(node.number, event) for node, event in changes]
        yield from self._topics.patch(time, "changes", {"changes": listed})
        yield from self._topics.patch(time, "states", spans)

    def _values(self, time: float) -> Iterator[Message]:
        """The blackboard, and the nodes that there is some sign of a change in."""
        if written := self._blackboard.changes_in(self._tree.blackboard):
            self._signs.clear()  # any port may read what was written
            yield self._topics.message(time, "blackboard", written)
        entries = {}
        for node in self._reached:
            sign = node.feedback_message, node.failure
            if self._signs.get(node) != sign:
                self._signs[node] = sign
                entries[str(node.number)] = self._entry(node)
        yield from self._topics.patch(time, "nodes", entries)

    def _entry(self, node: Node) -> Body:
        entry: Body = {"status": self._statuses[node]}
        if node in self._earlier:
            entry["earlier"] = True
        if entry["status"] in _FAILED and node.failure:
            entry |= {"message": node.failure.reason, "cause": node.failure.node.number}
        elif node.feedback_message:
            entry["message"] = describe(node.feedback_message)
        if node.plan.type.ports:
            entry["ports"] = {name: describe(value) for name, value in node.port_values().items()}
        return entry

    def _span(self, time: float, node: Node, event: str) -> dict[str, Body]:
        """A state's stay on the timeline, under its place in the order of entry."""
        if node not in self._open_spans:
            self._open_spans[node] = len(self._spans)
            self._spans.append({"name": node.name, "node": node.number, "start": time})
        if event == "running":
            return {str(self._open_spans[node]): self._spans[self._open_spans[node]]}
        number = self._open_spans.pop(node)
        return {str(number): self._spans[number] | {"end": time, "status": event}}

    def _unseen_changes(self) -> Iterator[tuple[Node, str]]:
        """No observer is told of a tick that raised, or of the halt that ends a run cut short."""
        root, raised = self._tree.root, set()
        if self._tree.outcome == "error" and root.status is Status.FAILURE and root.failure:
            link: Node | None = root.failure.node
            while link:
                raised.add(link)
                link = link.parent
        for node in self._tree.nodes:
            ended = {Status.SUCCESS: "success", Status.FAILURE: "failure"}.get(node.status)
            if node in raised:
                yield node, "error"
            elif node in self._running or (ended and ended != self._statuses.get(node)):
                yield node, ended or "halted"
