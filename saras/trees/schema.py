"""A JSON Schema of mission files, so that an editor can complete and check them."""

from __future__ import annotations

from collections.abc import Mapping

from saras.trees.declared import KINDS, PORT_LISTS
from saras.trees.library import ALIASES, NodeType
from saras.trees.modifiers import MODIFIERS, SCRIPTED
from saras.trees.port_types import Code, Schema, Whole, or_key
from saras.trees.ports import Port, Role

_NODE: Schema = {"$ref": "#/definitions/node"}
_TEXT: Schema = {"type": ["string", "number", "boolean"]}
_NAMES: Schema = {"type": ["array", "string", "null"], "items": {"type": "string"}}
_SCALAR = ["string", "number", "boolean"]


def mission_schema(library: Mapping[str, NodeType]) -> Schema:
    """A name that is not a node's is allowed, since it may be a subtree's."""
    nodes = {name: _node(library[name]) for name in [*library, *ALIASES]}
    common = {
        **dict.fromkeys(SCRIPTED, Code().schema()),
        "on_halt": _NODE,
        "while": {"anyOf": [_NODE, _TEXT]},
        "retry": or_key(Whole().schema()),
        "timeout": or_key(library["timeout"].ports["duration"].type.schema()),
    }
    definition = {
        "description": _TEXT,
        "params": {"type": ["object", "null"]},
        "outputs": _NAMES,
        "tree": _NODE,
    }
    declaration = {"kind": {"enum": list(KINDS)}, "id": _TEXT, **dict.fromkeys(PORT_LISTS, _NAMES)}
    subtree = {"anyOf": [{**_closed(definition), "required": ["tree"]}, _NODE]}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Saras mission",
        **_closed(
            {
                "format": {"const": 1},
                **dict.fromkeys(("name", "world", "robot", "referee"), _TEXT),
                "include": _NAMES,
                "nodes": {"type": "object", "additionalProperties": _closed(declaration)},
                "subtrees": {"type": "object", "additionalProperties": subtree},
                **definition,
            }
        ),
        "definitions": {
            "node": {
                "type": ["string", "object"],
                "examples": [n for n, kind in library.items() if _may_be_bare(kind)],
                "minProperties": 1,
                "maxProperties": 1,
                "properties": nodes,
            },
            **{name: {"description": MODIFIERS[name], **common[name]} for name in MODIFIERS},
        },
    }


def _closed(properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _may_be_bare(kind: NodeType) -> bool:
    return not kind.node.arity[1] and not any(port.required for port in kind.ports.values())


def _node(kind: NodeType) -> Schema:
    fewest, most = kind.node.arity
    common = {name: {"$ref": f"#/definitions/{name}"} for name in MODIFIERS}
    ports = {"name": _TEXT, **common, **{name: _port(port) for name, port in kind.ports.items()}}
    required = [name for name, port in kind.ports.items() if port.required]
    children = {"items": _NODE, "minItems": fewest, "maxItems": most}
    if most:
        ports |= {"child": _NODE, "children": {"type": "array", **children}}
        shapes = [] if required else ["array"]
    else:
        shapes = (_SCALAR if kind.ports else []) + ([] if required else ["null"])
    return {
        "description": kind.description,
        **_closed(ports),
        "type": ["object", *shapes],
        "required": required,
        **(children if most else {}),
    }


def _port(port: Port) -> Schema:
    schema = {"type": "string", "pattern": r"^\$"}
    described = {"description": f"{port.role.value}: {port.type.name}"}
    return described | (schema if port.role is Role.OUTPUT else or_key(port.type.schema()))
