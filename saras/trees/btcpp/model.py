"""The TreeNodesModel, from which Groot learns each node's ports: written, and read."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from xml.etree import ElementTree

from saras.trees import port_types
from saras.trees.btcpp.elements import Element
from saras.trees.btcpp.vocabulary import JSON, ONLY_OURS, attribute_of, is_built_in, xml_id
from saras.trees.library import NodeType
from saras.trees.nodes import nav2
from saras.trees.ports import NO_DEFAULT, Role

PORT_TAGS = {Role.INPUT: "input_port", Role.OUTPUT: "output_port", Role.INOUT: "inout_port"}
_ROLES = {tag: role for role, tag in PORT_TAGS.items()} | {"bidirectional_port": Role.INOUT}
_CPP_TYPES = {
    port_types.Flag: "bool",
    port_types.Whole: "int",
    port_types.Quantity: "double",
    port_types.Text: "std::string",
    port_types.Choice: "std::string",
}


@dataclass
class NodeModel:
    category: str
    roles: dict[str, Role] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)


def read_model(root: Element) -> dict[str, NodeModel]:
    """Every node that a file's models describe, by its ID."""
    models = {}
    for section in (one for one in root.walk() if one.tag == "TreeNodesModel"):
        for entry in section.children:
            model = models[entry.required("ID")] = NodeModel(entry.tag.lower())
            for port in (port for port in entry.children if port.tag in _ROLES):
                model.roles[port.required("name")] = _ROLES[port.tag]
                if "default" in port.attributes:
                    model.defaults[port.attributes["name"]] = port.attributes["default"]
    return models


def groot_model(kinds: Iterable[NodeType]) -> str:
    """A file for Groot, of the nodes that it does not know already."""
    root = ElementTree.Element("root", BTCPP_format="4")
    unknown = [k for k in kinds if is_foreign_to_cpp(k) or k.module == nav2.__name__]
    ElementTree.SubElement(root, "TreeNodesModel").extend(map(model_entry, unknown))
    return xml_text(root)


def is_foreign_to_cpp(kind: NodeType) -> bool:
    """Whether neither BehaviorTree.CPP nor Nav2 has this node."""
    return kind.name in ONLY_OURS or not is_built_in(kind)


def model_entry(kind: NodeType) -> ElementTree.Element:
    entry = ElementTree.Element(kind.category.title(), ID=xml_id(kind))
    for name, port in kind.ports.items():
        line = ElementTree.SubElement(entry, PORT_TAGS[port.role], name=attribute_of(kind, name))
        inner = port.type.inner if isinstance(port.type, port_types.Maybe) else port.type
        if type(inner) in _CPP_TYPES or isinstance(inner, port_types.Opaque):
            line.set("type", _CPP_TYPES.get(type(inner), inner.name))
        if port.default is not NO_DEFAULT and port.default is not None:
            line.set("default", attribute_text(port.default))
        line.text = port.type.name
    return entry


def attribute_text(value: object, flat: bool = True) -> str:
    """A value as BehaviorTree.CPP reads it. With `flat`, a list of scalars is "1;2;3"."""
    if isinstance(value, list | tuple) and flat:
        items = [attribute_text(item, flat=False) for item in value]
        if not any(item.startswith(JSON) or ";" in item for item in items):
            return ";".join(items)
    if value is None or isinstance(value, list | tuple | dict):
        return JSON + json.dumps(value, ensure_ascii=False, default=str)
    return str(value).lower() if isinstance(value, bool) else port_types.spelling(value)


def xml_text(root: ElementTree.Element) -> str:
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
