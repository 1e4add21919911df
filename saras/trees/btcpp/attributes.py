"""The values of ports as XML attributes."""

from __future__ import annotations

import itertools
from collections.abc import Collection
from xml.etree.ElementTree import Element, SubElement

from saras.files import Place
from saras.files.document import Listing, Scalar, Value
from saras.trees.btcpp import vocabulary as words
from saras.trees.btcpp.model import (
    attribute_text,
)
from saras.trees.btcpp.scripts import key_text, script_of, script_text
from saras.trees.declared import Declared
from saras.trees.expressions import Term
from saras.trees.library import NodeType
from saras.trees.port_types import ANYTHING, Choice, Code, Many, Maybe, PortType, Record, Text
from saras.trees.syntax import loose_term, read_term, spelt, with_units

_MILLISECOND = Term("constant", value=0.001, unit="ms")


class AttributeWriter:
    def __init__(self) -> None:
        self.notes: list[str] = []
        self.everywhere: Collection[str] = ()  # the runner's keys, while inside a subtree
        self._temporaries = itertools.count(1)

    def of_port(
        self, kind: NodeType, port: str, value: Value, preparation: Element
    ) -> dict[str, str]:
        """`preparation` gains a script for each port that has to be worked out first."""
        if port not in kind.ports:
            return {"_autoremap" if port == "autoremap" else port: _verbatim(value)}
        if kind.name == "switch" and port == "cases" and isinstance(value, Listing):
            if not 2 <= len(value.items) <= 6:
                self.note(value.place, "BehaviorTree.CPP's switches have from two to six cases")
            cases = (self.text(case, ANYTHING) for case in value.items)
            return {f"case_{number}": case for number, case in enumerate(cases, 1)}
        name, wanted = words.attribute_of(kind, port), kind.ports[port].type
        if isinstance(wanted, Code):
            return {name: self.text(value, wanted)}
        term = loose_term(value)
        if (kind.name, port) in words.BARE_KEYS:
            return {name: key_text(term.value, self.everywhere)}
        if name in words.MILLISECONDS and words.is_built_in(kind):
            if term.operator == "constant":
                return {name: str(round(wanted.convert(term.value) * 1000))}
            in_ms = term.operator == "*" and term.operands[1] == _MILLISECOND
            term = term.operands[0] if in_ms else Term("*", (term, Term("constant", value=1000)))
            if term.operator == "key":
                return {name: f"{{{key_text(term.value, self.everywhere)}}}"}
        if term.operator not in ("constant", "key", "list", "mapping"):
            return {name: self._prepared(term, value, preparation)}
        if issubclass(kind.node, Declared) and isinstance(value, Scalar):
            wanted = Text()
        text = self.text(value, wanted)
        is_status = isinstance(wanted, Choice) and words.is_built_in(kind)
        return {name: text.upper() if is_status and term.operator == "constant" else text}

    def _prepared(self, term: Term, value: Value, preparation: Element) -> str:
        key = f"_value_{next(self._temporaries)}"
        try:
            SubElement(preparation, "Script", code=f"{key} := {script_of(term, self.everywhere)}")
        except ValueError as error:
            return self._as_written(value, error)
        return f"{{{key}}}"

    def text(self, value: Value, kind: PortType) -> str:
        try:
            if isinstance(kind, Code):
                return script_text(_verbatim(value), self.everywhere)
            plain = self._plain(value, kind)
        except ValueError as error:
            return self._as_written(value, error)
        if isinstance(value, Scalar) and plain == value.value and plain is not None:
            return value.text
        return attribute_text(plain, flat=isinstance(kind, Many | Maybe | Record))

    def _plain(self, value: Value, kind: PortType) -> object:
        """The value in the default units, with "{key}" for each key."""
        term = loose_term(value)
        if term.operator == "key":
            return f"{{{key_text(term.value, self.everywhere)}}}"
        if isinstance(value, Scalar):
            if term.operator != "constant":
                raise ValueError("XML has no place for an expression here")
            return term.value if isinstance(kind, Text) else with_units(term.value)
        if term.operator != "constant":
            self.note(value.place, "BehaviorTree.CPP does not fill in the keys inside a list")
        elif isinstance(kind, Record):
            return list(read_term(value, kind).value)
        if isinstance(value, Listing):
            return [self._plain(item, ANYTHING) for item in value.items]
        return {key: self._plain(entry, ANYTHING) for key, entry in value.entries.items()}

    def _as_written(self, value: Value, why: ValueError) -> str:
        self.note(value.place, f"{why}, so '{spelt(value)}' is left as it is written")
        return spelt(value)

    def note(self, place: Place, text: str) -> None:
        self.notes.append(f"{place}: {text}")


def _verbatim(value: Value) -> str:
    return value.text if isinstance(value, Scalar) else spelt(value)
