"""A checked tree, ready to be built: subtrees are expanded, and every key has its full name."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from saras.files import Place
from saras.files.document import Value
from saras.trees.expressions import Term
from saras.trees.syntax import spelt

if TYPE_CHECKING:
    from saras.trees.library import NodeType


@dataclass(eq=False)
class Plan:
    """One node. `arguments` are the keys that a subtree or a mission sets as it starts."""

    type: NodeType
    name: str
    place: Place
    terms: dict[str, Term] = field(default_factory=dict)
    children: list[Plan] = field(default_factory=list)
    arguments: dict[str, Term] = field(default_factory=dict)
    written: dict[str, Value] = field(default_factory=dict)  # each port as the file has it

    def walk(self) -> Iterator[Plan]:
        yield self
        for child in self.children:
            yield from child.walk()

    def spelt(self, port: str) -> str:
        return spelt(self.written[port])

    def constants(self, fixed: Mapping[str, object]) -> dict[str, object]:
        """The given ports whose values are known already, if those keys' values are."""
        known = {
            name: term.value for name, term in self.terms.items() if term.operator == "constant"
        }
        for name, term in self.terms.items():
            if term.operator == "key" and term.value in fixed and name in self.written:
                with contextlib.suppress(ValueError):
                    known[name] = self.type.ports[name].type.convert(fixed[term.value])
        return known
