"""Blackboard keys before the mission runs: their scopes, who writes them and who reads them."""

from __future__ import annotations

import contextlib
import itertools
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


class _Copy(NamedTuple):
    source: Term
    key: str
    place: Place
    whole: bool  # or else the source is a list, and the key takes each entry in turn


class Keys:
    """Collects every use of every key, and then says which cannot work."""

    def __init__(self) -> None:
        self._reads: dict[str, dict[Use, None]] = defaultdict(dict)
        self._writes: dict[str, list[Use]] = defaultdict(list)
        self._literals: dict[str, Value] = {}  # parameters, whose readers decide their type
        self._copies: list[_Copy] = []
        self._changed: set[str] = set()
        self._mistakes: list[InputError] = []

    def write(self, key: str, use: Use) -> None:
        if key in self._writes:
            self._changed.add(key)
        if all(use.type != other.type for other in self._writes[key]):
            self._writes[key].append(use)

    def assign(self, key: str, term: Term, written: Value) -> None:
        """Give a parameter its first value."""
        use = Use(ANYTHING, written.place, _short(key))
        self.note(term, use)
        self.write(key, use)
        if term.operator == "constant":
            self._literals[key] = written
        else:
            self.copy(term, key, written.place)

    def copy(self, source: Term, key: str, place: Place, whole: bool = True) -> None:
        """The key takes its value from a term, which must therefore suit the key's readers."""
        self._copies.append(_Copy(source, key, place, whole))

    def note(self, term: Term, use: Use) -> None:
        """Record what a port's term reads and writes."""
        if term.operator == "key":
            self._reads[term.value][use] = None
            return
        try:
            if term.operator == "constant":
                use.type.convert(term.value)
            elif term.operator in ("list", "mapping"):
                for part, kind in use.type.parts(_members(term)):
                    self.note(part, use._replace(type=kind))
            else:
                self._note_expression(term, use._replace(type=ANYTHING))
        except ValueError as error:
            self._mistakes.append(use.place.error(f"{use.port}: {error}"))

    def _note_expression(self, term: Term, use: Use) -> None:
        for key in term.reads():
            self._reads[key][use] = None
        for assignment in (part for part in term.walk() if part.operator == ":="):
            key = assignment.value
            self._changed.add(key)
            guarded = any(part.operator == "has" for part in assignment.walk())
            if guarded or key not in assignment.reads():  # `n += 1` gives n no first value
                self.write(key, use)

    def mistakes(self) -> Iterator[InputError]:
        for source, key, place, whole in reversed(self._copies):
            for kind in dict.fromkeys(read.type for read in self._reads.get(key, ())):
                wanted = kind if whole else Many(f"a list, each {kind.name}", kind)
                if kind != ANYTHING and source.reads() != [key]:
                    self.note(source, Use(wanted, place, f"${_short(key)}"))
        yield from self._mistakes
        for key, reads in self._reads.items():
            if key in self._writes:
                yield from self._disagreements(key, list(reads))
            else:
                cause = self._explain_unwritten(key)
                yield from (read.place.error(cause) for read in reads)

    def unwritten(self) -> list[str]:
        return [key for key in self._reads if key not in self._writes]

    def first_values(self) -> dict[str, Any]:
        """Each literal parameter, as the first port that reads it would have it."""
        values = {}
        for key, literal in self._literals.items():
            kinds = (read.type for read in self._reads.get(key, ()) if read.type != ANYTHING)
            with contextlib.suppress(ValueError):  # `mistakes` reports it
                values[key] = read_term(literal, next(kinds, ANYTHING)).value
        return values

    def is_fixed(self, key: str) -> bool:
        """Whether nothing changes the key's first value."""
        return key not in self._changed

    def _disagreements(self, key: str, reads: list[Use]) -> Iterator[InputError]:
        for read, write in itertools.product(reads, self._writes[key]):
            if not read.type.accepts(write.type):
                origin = f" ({write.place})" if write.place.line else ""
                yield read.place.error(
                    f"{read.port}: expected {read.type.name}, but ${_short(key)} holds "
                    f"{write.type.name}{origin}"
                )
        if literal := self._literals.get(key):
            for read in {read.type: read for read in reversed(reads)}.values():
                try:
                    read_term(literal, read.type)
                except ValueError as error:
                    cause = f"{_short(key)}: {error} (for '{read.port}' at {read.place})"
                    yield literal.place.error(cause)

    def _explain_unwritten(self, key: str) -> str:
        scope, _, name = key.rpartition("/")
        if scope and name in self._writes:
            hint = "; a subtree's keys are private, so pass it in through 'params'"
        else:
            known = (other.rpartition("/") for other in self._writes)
            hint = did_you_mean(name, [other for at, _, other in known if at in (scope, "")])
        return f"nothing writes ${name}{hint}"


def _short(key: str) -> str:
    return key.rpartition("/")[2]


def _members(term: Term) -> list[Term] | dict[str, Term]:
    if term.operator == "list":
        return list(term.operands)
    return {
        key.value: part for key, part in zip(term.operands[::2], term.operands[1::2], strict=True)
    }
