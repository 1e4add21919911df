"""What any node may carry, such as `timeout: 60 s`. Each is short for a node around it."""

from __future__ import annotations

from collections.abc import Callable, Container

from saras.files import Place
from saras.files.document import Listing, Scalar, Table, Value
from saras.trees.nodes.decorators import Scripted
from saras.trees.ports import ports_of
from saras.trees.syntax import Written

SCRIPTED = list(ports_of(Scripted))
MODIFIERS = {  # from the outermost in
    **dict.fromkeys(SCRIPTED, "A script, as on a BehaviorTree.CPP node: see `scripted`."),
    "on_halt": "A node to run if this one is halted.",
    "while": "An expression or a condition. When it stops holding, the node is halted and fails.",
    "retry": "How many attempts the node has in all; -1 means for ever.",
    "timeout": "How long each attempt may take.",
}


def unfold(written: Written, own: Container[str], is_node: Callable[[str], bool]) -> Value | None:
    """The node with its outermost modifier written out in full, or None if it has none."""
    ports = written.ports
    modifier = next((m for m in MODIFIERS if m in ports.entries and m not in own), None)
    if modifier is None:
        return None
    place, rest = ports.key_places[modifier], dict(ports.entries)
    together = SCRIPTED if modifier in SCRIPTED else [modifier]
    taken = {name: rest.pop(name) for name in together if name in rest and name not in own}
    value = taken[modifier]
    if written.children:
        rest["children"] = Listing(written.place, written.children)
    inner = _node(written.kind, written.place, Table(ports.place, rest, ports.key_places))
    if modifier in SCRIPTED:
        return _node("scripted", place, Table(place, {**taken, "child": inner}))
    if modifier == "on_halt":
        return _node(modifier, place, Listing(place, [inner, value]))
    if modifier == "while":
        if isinstance(value, Scalar) and not is_node(value.text):
            value = _node("script_condition", value.place, Table(place, {"code": value}))
        name, children = Scalar(place, modifier, modifier), Listing(place, [value, inner])
        return _node("reactive_sequence", place, Table(place, {"name": name, "children": children}))
    port = "attempts" if modifier == "retry" else "duration"
    return _node(modifier, place, Table(place, {port: value, "child": inner}))


def _node(kind: str, place: Place, body: Value) -> Value:
    return Table(place, {kind: body}, {kind: place})
