"""Nodes that a mission declares under `nodes:` and that are defined elsewhere, such as Nav2's.

A declaration is enough to check, draw, export and test a mission. To run it, a plugin must define
a leaf of the same name.
"""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from saras.files import InputError
from saras.files.document import Listing, Scalar, Table, Value, describe, unknown_key
from saras.trees.library import NodeType, camel_case
from saras.trees.node import UNLIMITED, Node
from saras.trees.port_types import ANYTHING
from saras.trees.ports import Port, Role

PORT_LISTS = {"inputs": Role.INPUT, "outputs": Role.OUTPUT, "inouts": Role.INOUT}
_KEYS = ["kind", "id", *PORT_LISTS]


class Declared(Node):
    pass


class _DeclaredDecorator(Declared):
    arity = (1, 1)


class _DeclaredControl(Declared):
    arity = (1, UNLIMITED)


KINDS = {
    "action": Declared,
    "condition": Declared,
    "decorator": _DeclaredDecorator,
    "control": _DeclaredControl,
}


def with_declared(
    library: Mapping[str, NodeType], declarations: Mapping[str, Value], mistakes: list[InputError]
) -> Mapping[str, NodeType]:
    """The library, and the declared nodes that it does not define."""
    declared = {}
    for name, body in declarations.items():
        try:
            kind = _declare(name, body)
        except InputError as error:
            mistakes.append(error)
        else:
            declared[name] = replace(library[name], xml_id=kind.xml_id) if name in library else kind
    fallback: Any = library  # ChainMap asks for a mutable mapping, but writes only to its first
    return ChainMap(declared, fallback)


def _declare(name: str, body: Value) -> NodeType:
    if not isinstance(body, Table):
        raise body.place.error(f"{name}: expected a mapping with 'kind', not {describe(body)}")
    for key in body.entries:
        if key not in _KEYS:
            raise body.key_places[key].error(unknown_key(key, _KEYS))
    kind = _text(body.entries["kind"]) if "kind" in body.entries else "action"
    if kind not in KINDS:
        raise body.entries["kind"].place.error(unknown_key(kind, list(KINDS), "kind"))
    ports = {}
    for key, role in PORT_LISTS.items():
        names = body.entries.get(key, Listing(body.place))
        for port in map(_text, names.items if isinstance(names, Listing) else [names]):
            ports[port] = Port(port, role, ANYTHING, None)
    xml_id = _text(body.entries["id"]) if "id" in body.entries else camel_case(name)
    return NodeType(name, kind, KINDS[kind], ports=ports, xml_id=xml_id)


def _text(value: Value) -> str:
    if not isinstance(value, Scalar):
        raise value.place.error(f"expected a name, not {describe(value)}")
    return value.text
