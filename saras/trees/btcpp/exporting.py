"""A mission as BehaviorTree.CPP XML."""

from __future__ import annotations

import re
from collections.abc import Collection
from xml.etree.ElementTree import Comment, Element, SubElement

from saras.files.document import Listing, Value
from saras.trees.btcpp import vocabulary as words
from saras.trees.btcpp.attributes import AttributeWriter
from saras.trees.btcpp.model import (
    PORT_TAGS,
    is_foreign_to_cpp,
    model_entry,
    xml_text,
)
from saras.trees.declared import Declared
from saras.trees.library import NodeType, camel_case
from saras.trees.mission import Mission
from saras.trees.modifiers import unfold
from saras.trees.planner import subtree_type
from saras.trees.port_types import ANYTHING, Code
from saras.trees.ports import Role
from saras.trees.sources import Definition, is_blank
from saras.trees.syntax import Written, loose_term, read_node, spelt, with_units

_LOOPS = {bool: "LoopBool", int: "LoopInt", float: "LoopDouble", str: "LoopString"}


def export_xml(mission: Mission, provided: Collection[str] = ()) -> tuple[str, list[str]]:
    """The XML, and a note on each thing that it does not carry as it was."""
    values = AttributeWriter()
    text = xml_text(_Exporter(mission, provided, values).document())
    return text, list(dict.fromkeys(values.notes))


class _Exporter:
    def __init__(
        self, mission: Mission, provided: Collection[str], values: AttributeWriter
    ) -> None:
        self._values = values
        self._mission, self._provided = mission, provided
        self._wanted = [d for d in mission.subtrees.values() if d.place.path == mission.path]
        self._model: dict[str, Element] = {}

    def document(self) -> Element:
        mission, main = self._mission, self._mission.definition
        root = Element("root", BTCPP_format="4")
        _describe(root, mission.description)
        if main.tree:
            name = main.name + "_main" * (main.name in mission.subtrees)
            root.set("main_tree_to_execute", name)
            SubElement(root, "BehaviorTree", ID=name).append(self._with_params(main, main.tree))
        for definition in self._wanted:  # which grows as calls are met
            self._values.everywhere = set(self._provided) - definition.params.keys()
            _describe(root, definition.description)
            body = [self._element(definition.tree)] if definition.tree else []
            SubElement(root, "BehaviorTree", ID=definition.name).extend(body)
            self._model_subtree(definition)
        if self._model:
            SubElement(root, "TreeNodesModel").extend(self._model.values())
        for key in ("world", "robot", "referee"):
            if key in mission.places:
                self._values.note(mission.places[key], f"'{key}' has no place in XML")
        return root

    def _with_params(self, main: Definition, tree: Value) -> Element:
        sequence = Element("Sequence", name=words.PARAMS_SEQUENCE)
        for name, default in main.params.items():
            if not is_blank(default):
                text = self._values.text(default, ANYTHING)
                if isinstance(with_units(default.plain()), int | float):
                    SubElement(sequence, "Script", code=f"{name} := {text}")
                else:
                    SubElement(sequence, "SetBlackboard", value=text, output_key=name)
        return _after(sequence, self._element(tree))

    def _model_subtree(self, definition: Definition) -> None:
        defaults = {k: value for k, value in definition.params.items() if not is_blank(value)}
        if defaults:
            entry = self._model[f"/{definition.name}"] = Element("SubTree", ID=definition.name)
            for name, value in defaults.items():
                text = self._values.text(value, ANYTHING)
                SubElement(entry, PORT_TAGS[Role.INPUT], name=name, default=text)

    def _element(self, value: Value) -> Element:
        mission, written = self._mission, read_node(value, [])
        assert written, "the mission has been checked"
        definition = mission.subtrees.get(written.kind)
        kind = subtree_type(definition) if definition else mission.types[written.kind]
        if outer := unfold(
            written, kind.ports, lambda n: n in mission.types or n in mission.subtrees
        ):
            return self._element(outer)
        children = [self._element(child) for child in written.children]
        if written.lone:
            written.ports.entries[next(iter(kind.ports))] = written.lone
        if kind.name == "scripted":
            return self._scripted(written, children[0])
        cases = written.ports.entries.get("cases") if kind.name == "switch" else None
        if isinstance(cases, Listing) and len(cases.items) == len(children):
            children.append(Element("AlwaysFailure"))  # its switches all have a default
        tag = f"Switch{len(children) - 1}" if cases else self._tag(written, kind)
        element, preparation = Element(tag), Element("Sequence")
        if definition:
            element.set("ID", definition.name)
            self._wanted += [definition] * (definition not in self._wanted)
        for port, given in written.ports.entries.items():
            element.attrib |= self._values.of_port(kind, port, given, preparation)
        element.extend(children)
        return _after(preparation, element)

    def _scripted(self, written: Written, child: Element) -> Element:
        if "name" in written.ports.entries or child.attrib.keys() & words.SCRIPTS.values():
            child, inner = Element("Sequence"), child
            child.append(inner)
        for port, value in written.ports.entries.items():
            text = (
                spelt(value) if port == "name" else self._values.text(value, Code(may_assign=True))
            )
            child.set(words.SCRIPTS.get(port, port), text)
        return child

    def _tag(self, written: Written, kind: NodeType) -> str:
        ports = written.ports.entries
        if kind.category == "subtree":
            return "SubTree"
        if kind.name == "loop" and written.kind != "loop":
            return camel_case(written.kind)
        if kind.name == "loop" and isinstance(over := ports["over"], Listing):
            types = {type(with_units(item)) for item in over.plain()}
            types -= {int} if float in types else set()
            if len(types) == 1 and types <= _LOOPS.keys() and loose_term(over).operator != "list":
                return _LOOPS[types.pop()]
        tag = words.xml_id(kind)
        if (
            is_foreign_to_cpp(kind)
            and not issubclass(kind.node, Declared)
            and tag not in self._model
        ):
            self._model[tag] = model_entry(kind)
            self._values.note(
                written.place, f"BehaviorTree.CPP has no <{tag}>: only its model is exported"
            )
        return tag


def _after(preparation: Element, element: Element) -> Element:
    """The element, at the end of the sequence that prepares for it if that does anything."""
    if len(preparation) == 0:
        return element
    preparation.append(element)
    return preparation


def _describe(root: Element, description: str) -> None:
    if description:
        root.append(Comment(f" {re.sub('-(?=-)', '- ', description.strip())} "))
