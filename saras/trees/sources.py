"""A mission's files: its own, and those that it includes, read into definitions of subtrees."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from saras.files import InputError, Place, did_you_mean, read_text
from saras.files.document import Listing, Scalar, Table, Value, check_format, describe, unknown_key
from saras.files.yaml_reader import MAX_BYTES, parse_yaml

MAX_FILES = 100
DEFINITION_KEYS = ["description", "params", "outputs", "tree"]
FILE_KEYS = [
    "format",
    "name",
    "world",
    "robot",
    "referee",
    "include",
    "nodes",
    "subtrees",
    *DEFINITION_KEYS,
]


@dataclass(eq=False)
class Definition:
    """A subtree, or a whole mission. A parameter whose default is null must be given."""

    name: str
    place: Place
    tree: Value | None
    description: str = ""
    params: dict[str, Value] = field(default_factory=dict)
    outputs: dict[str, Place] = field(default_factory=dict)


def is_blank(value: Value) -> bool:
    return isinstance(value, Scalar) and value.value is None


class Sources:
    """Reads a file and all that it includes, noting mistakes and going on where it can."""

    def __init__(self, path: Path, shipped: Path | None, text: str | None = None) -> None:
        self.mistakes: list[InputError] = []
        self.texts: dict[Path, str] = {}
        self.subtrees: dict[str, Definition] = {}
        self.declared: dict[str, Value] = {}
        self._shipped, self._seen = shipped, {os.path.realpath(path)}
        self.document = self._read(path, text, [path])
        self.main = self._definition(
            self.text_of(self.document, "name") or path.stem, self.document
        )

    def text_of(self, table: Table, key: str) -> str:
        value = table.entries.get(key)
        if value is not None and not isinstance(value, Scalar):
            self._note(value.place, f"{key}: expected text, not {describe(value)}")
        return value.text if isinstance(value, Scalar) and value.value is not None else ""

    def _read(self, path: Path, text: str | None, chain: list[Path]) -> Table:
        self.texts[path] = read_text(path, MAX_BYTES) if text is None else text
        document = parse_yaml(self.texts[path], path, self.mistakes)
        if not isinstance(document, Table):
            cause = f"expected a mission, with 'tree:' or 'subtrees:', found {describe(document)}"
            raise document.place.error(cause)
        check_format(document)
        self._refuse_unknown(document, FILE_KEYS)
        for entry in self._names(document, "include"):
            try:
                self._include(entry, chain)
            except InputError as error:
                self.mistakes.append(error)
        self.declared |= self._table(document, "nodes").entries
        subtrees = self._table(document, "subtrees")
        for name, body in subtrees.entries.items():
            if not (isinstance(body, Table) and body.entries.keys() & DEFINITION_KEYS):
                body = Table(body.place, {"tree": body}, {"tree": body.place})
            self._refuse_unknown(body, DEFINITION_KEYS)
            self._add(self._definition(name, body), subtrees.key_places[name])
        return document

    def _include(self, entry: Scalar, chain: list[Path]) -> None:
        path = self._find(entry, chain[-1].parent)
        real = os.path.realpath(path)
        if real in map(os.path.realpath, chain):
            loop = " -> ".join(file.name for file in [*chain, path])
            raise entry.place.error(f"these files include each other in a cycle: {loop}")
        if real in self._seen:
            return
        if len(self._seen) >= MAX_FILES:
            raise entry.place.error(f"more than the limit of {MAX_FILES} included files")
        self._seen.add(real)
        document = self._read(path, None, [*chain, path])
        if "tree" in document.entries:
            name = self.text_of(document, "name") or path.stem
            self._add(self._definition(name, document), document.place)

    def _find(self, entry: Scalar, folder: Path) -> Path:
        shipped = (
            {file.stem: file for file in self._shipped.glob("*.yaml")} if self._shipped else {}
        )
        beside = folder / entry.text
        if os.path.isfile(beside):  # noqa: PTH113 (Path's raises on a long name)
            return beside
        if entry.text in shipped:
            return shipped[entry.text]
        hint = did_you_mean(entry.text, [*shipped, *(file.name for file in folder.glob("*.y*ml"))])
        raise entry.place.error(f"no file and no shipped library is called '{entry.text}'{hint}")

    def _add(self, definition: Definition, place: Place) -> None:
        name, definition.place = definition.name, place
        if name in self.subtrees:
            self._note(place, f"the subtree '{name}' is also at {self.subtrees[name].place}")
        elif definition.tree is None:
            self._note(place, f"the subtree '{name}' has no 'tree'")
        self.subtrees.setdefault(name, definition)

    def _definition(self, name: str, table: Table) -> Definition:
        params = self._table(table, "params")
        outputs = {entry.text.lstrip("$"): entry.place for entry in self._names(table, "outputs")}
        for key, place in (params.key_places | outputs).items():
            if not re.fullmatch(r"[^\W\d]\w*", key):
                self._note(place, f"'{key}' cannot name a key: use letters, digits and '_'")
        tree, description = table.entries.get("tree"), self.text_of(table, "description")
        return Definition(name, table.place, tree, description, dict(params.entries), outputs)

    def _table(self, parent: Table, key: str) -> Table:
        value = parent.entries.get(key)
        if value is not None and not isinstance(value, Table) and not is_blank(value):
            self._note(value.place, f"{key}: expected a mapping, not {describe(value)}")
        return value if isinstance(value, Table) else Table(parent.place)

    def _names(self, parent: Table, key: str) -> list[Scalar]:
        value = parent.entries.get(key)
        if value is None or is_blank(value):
            return []
        items = value.items if isinstance(value, Listing) else [value]
        for item in items:
            if not isinstance(item, Scalar):
                self._note(item.place, f"{key}: expected a name, not {describe(item)}")
        return [item for item in items if isinstance(item, Scalar)]

    def _refuse_unknown(self, table: Table, known: list[str]) -> None:
        for key in [key for key in table.entries if key not in known][:100]:
            self._note(table.key_places[key], unknown_key(key, known))

    def _note(self, place: Place, cause: str) -> None:
        self.mistakes.append(place.error(cause))
