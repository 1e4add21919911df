"""Which of our nodes each XML tag stands for, and declarations of those that we do not have."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping

from saras.trees.btcpp import vocabulary as words
from saras.trees.btcpp.elements import Element
from saras.trees.btcpp.forest import Forest
from saras.trees.btcpp.model import NodeModel
from saras.trees.btcpp.yaml_writer import flow_list, scalar
from saras.trees.declared import KINDS, PORT_LISTS
from saras.trees.library import ALIASES, NodeType, camel_case, snake_case
from saras.trees.ports import Role

_RESERVED = ("name", "child", "children")


def port_attributes(element: Element) -> list[str]:
    """BehaviorTree.CPP keeps for itself the attributes that start with an underscore."""
    own = (*_RESERVED, "ID") if element.tag == "SubTree" else _RESERVED
    return [name for name in element.attributes if name not in own and not name.startswith("_")]


def is_key(text: str) -> bool:
    return re.fullmatch(r"\s*\{[^{}\"]+\}\s*|=", text) is not None


class Matches:
    """`names` has every tag's name in YAML, and `ours` the types of those that the library has."""

    def __init__(self, forest: Forest, library: Mapping[str, NodeType]) -> None:
        self.names: dict[str, str] = {}
        self.ours: dict[str, NodeType] = {}
        self.declarations: dict[str, dict[str, str]] = {}
        self._forest, self._library = forest, library
        uses = defaultdict(list)
        for node in forest.nodes():
            uses[node.tag].append(node)
        uses.pop("SubTree", None)
        for tag, elements in uses.items():
            self._match(tag, elements)

    def _match(self, tag: str, uses: list[Element]) -> None:
        name = "wait" if tag == "Sleep" else snake_case(tag)
        kind = self._library.get(name)
        is_alias = name in ALIASES and name != "retry" and camel_case(name) == tag
        if kind and (words.xml_id(kind) == tag or is_alias):
            misfit = next(filter(None, (_misfit(kind, use) for use in uses)), None)
            if not misfit:
                self.names[tag] = name if kind.name == "loop" else kind.name
                self.ours[tag] = kind
                return
            self._forest.note(uses[0].place, f"<{tag}> is declared, since our '{name}' {misfit}")
        taken = {*self._forest.trees, *self.declarations}
        name = next(
            candidate
            for candidate in (
                name,
                tag,
                *(f"{name}_{number}" for number in range(2, len(taken) + 9)),
            )
            if candidate not in self._library and candidate not in taken
        )
        self.names[tag], self.declarations[name] = name, self._declare(name, tag, uses)

    def _declare(self, name: str, tag: str, uses: list[Element]) -> dict[str, str]:
        most = max(len(use.children) for use in uses)
        guess = ("action", "decorator", "control")[min(most, 2)]
        model = self._forest.models.get(tag, NodeModel(guess))
        roles = {port: role for port, role in model.roles.items() if port not in _RESERVED}
        for use in uses:
            for port in port_attributes(use):
                if port not in roles and model.roles:
                    self._forest.note(use.place, f"the model of <{tag}> has no port '{port}'")
                if is_key(use.attributes[port]):
                    roles[port] = roles.get(port, Role.INOUT) if port in model.roles else Role.INOUT
                elif roles.setdefault(port, Role.INPUT) is Role.OUTPUT:
                    roles[port] = Role.INOUT
        declaration = {"kind": model.category if model.category in KINDS else guess}
        if camel_case(name) != tag:
            declaration["id"] = scalar(tag)
        for key, role in PORT_LISTS.items():
            if ports := [scalar(port) for port in roles if roles[port] is role]:
                declaration[key] = flow_list(ports)
        return declaration


def port_of(kind: NodeType, attribute: str) -> str | None:
    if kind.name == "switch" and re.fullmatch(r"case_[1-9]\d?", attribute):
        return "cases"
    return next((port for port in kind.ports if words.attribute_of(kind, port) == attribute), None)


def _misfit(kind: NodeType, use: Element) -> str | None:
    ports = {attribute: port_of(kind, attribute) for attribute in port_attributes(use)}
    for attribute, port in ports.items():
        if port is None:
            return f"has no port '{attribute}'"
    for name, declared in kind.ports.items():
        if declared.required and name not in ports.values():
            return f"needs the port '{name}'"
    return None
