"""A checked tree, ready to be built: subtrees are expanded, and every key has its full name."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from saras.files import Place
from saras.trees.expressions import Term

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
    written: dict[str, str] = field(default_factory=dict)  # each port as the file spells it

    def walk(self) -> Iterator[Plan]:
        yield self
        for child in self.children:
            yield from child.walk()

    def constants(self) -> dict[str, object]:
        """The ports whose values are known before the mission runs."""
        known = {name: port.default for name, port in self.type.ports.items() if not port.required}
        for name, term in self.terms.items():
            known.pop(name, None)
            if term.operator == "constant":
                known[name] = term.value
        return known
