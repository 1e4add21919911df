"""Blackboard keys before the mission runs: their scopes, who writes them and who reads them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from saras.files import InputError, Place, did_you_mean
from saras.files.document import Value
from saras.trees.expressions import Term
from saras.trees.port_types import ANYTHING, Many, PortType
from saras.trees.syntax import read_term


@dataclass
class Scope:
    """The keys of one use of a subtree. They are private, unless the caller has bound them."""

    prefix: str = ""
    bound: dict[str, str] = field(default_factory=dict)
    shared_with: Scope | None = None

    def full_name(self, key: str) -> str:
        if key.startswith("/"):
            return key[1:]
        if key in self.bound:
            return self.bound[key]
        if self.shared_with and not key.startswith("_"):
            return self.shared_with.full_name(key)
        return self.prefix + key

    def resolve(self, term: Term) -> Term:
        """The same term, with the full name of every key."""
        value = self.full_name(term.value) if term.operator in ("key", ":=") else term.value
        return term._replace(operands=tuple(map(self.resolve, term.operands)), value=value)


class Use(NamedTuple):
    type: PortType
    place: Place
    port: str = ""


class Keys:
    """Collects every use of every key, and then says which cannot work."""

    def __init__(self) -> None:
        self.reads: dict[str, list[Use]] = defaultdict(list)
        self.writes: dict[str, list[Use]] = defaultdict(list)
        self.literals: dict[str, Value] = {}  # parameters, whose readers decide their type

    def note(self, term: Term, use: Use) -> None:
        """Record what a port's term reads and writes."""
        if term.operator == "key":
            self.reads[term.value].append(use)
        elif term.operator == "list" and isinstance(use.type, Many):
            for item in term.operands:
                self.note(item, use._replace(type=use.type.item))
        else:
            for key in term.reads():
                self.reads[key].append(use._replace(type=ANYTHING))
            for key in term.writes():
                self.writes[key].append(use._replace(type=ANYTHING))

    def mistakes(self, all_writers_known: bool) -> Iterator[InputError]:
        for key, reads in self.reads.items():
            for read in reads:
                if key in self.writes:
                    yield from self._disagreements(key, read)
                elif all_writers_known:
                    yield read.place.error(self._unwritten(key))

    def typed_value(self, key: str) -> Any:
        """A literal parameter as the first port that reads it would have it."""
        kinds = (read.type for read in self.reads.get(key, ()) if read.type != ANYTHING)
        return read_term(self.literals[key], next(kinds, ANYTHING)).value

    def _disagreements(self, key: str, read: Use) -> Iterator[InputError]:
        name = key.rpartition("/")[2]
        for write in self.writes[key]:
            if not read.type.accepts(write.type):
                origin = f" ({write.place})" if write.place.line else ""
                yield read.place.error(
                    f"{read.port}: expected {read.type.name}, but ${name} holds "
                    f"{write.type.name}{origin}"
                )
        if literal := self.literals.get(key):
            try:
                read_term(literal, read.type)
            except ValueError as error:
                yield literal.place.error(f"{name}: {error} (for '{read.port}' at {read.place})")

    def _unwritten(self, key: str) -> str:
        scope, _, name = key.rpartition("/")
        if scope and name in self.writes:
            hint = "; a subtree's keys are private, so pass it in through 'params'"
        else:
            known = (other.rpartition("/") for other in self.writes)
            hint = did_you_mean(name, [other for at, _, other in known if at in (scope, "")])
        return f"nothing writes ${name}{hint}"
