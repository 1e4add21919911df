"""The one YAML reader, for missions, worlds and robots.

PyYAML only parses; the values are built here, so no tag can construct an object or run code. They
follow YAML 1.2, which has fewer surprises: `1e-3` is a number, `on`, `no` and `1:30` are text, and
`010` is ten.
"""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

import yaml

from saras.files.document import Listing, Scalar, Table, Value
from saras.files.errors import InputError, Place
from saras.files.text import read_text

MAX_BYTES = 1_000_000
MAX_DEPTH = 200
MAX_VALUES = 100_000  # counted with every alias expanded

_Parser = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")
_HEXADECIMAL = re.compile(r"0x[0-9a-fA-F]{1,100}")
_FLOAT = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_NOT_FINITE = re.compile(r"[-+]?\.(inf|nan)", re.IGNORECASE)
_FRACTION = re.compile(r"[0-9]+( ?[^\d\s.]\S*)?")
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_ODD_SPACE = re.compile("[\u00a0\u2007\u202f\u2028\u2029]")  # as pasted from a web page
_STANDARD_TAG = "tag:yaml.org,2002:"
_HARMLESS_TAGS = {_STANDARD_TAG + name for name in ("str", "int", "float", "bool", "seq", "map")}


def read_yaml(path: Path | str, mistakes: list[InputError] | None = None) -> Value:
    """Read a file. Mistakes that leave the rest readable go into `mistakes`, if it is given."""
    return parse_yaml(read_text(path, MAX_BYTES), path, mistakes)


def parse_yaml(text: str, path: Path | str, mistakes: list[InputError] | None = None) -> Value:
    reader = _Reader(_ODD_SPACE.sub(" ", text), path)
    document = reader.document()
    if mistakes is not None:
        mistakes += reader.mistakes
    elif reader.mistakes:
        raise InputError.gather(reader.mistakes)
    return document


def scalar_value(text: str) -> str | int | float | bool | None:
    """What unquoted text means."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text)
    if _HEXADECIMAL.fullmatch(text):
        return int(text, 16)
    if _NOT_FINITE.fullmatch(text):
        return float(text.replace(".", ""))
    return float(text) if _FLOAT.fullmatch(text) else text


class _Reader:
    def __init__(self, text: str, path: Path | str) -> None:
        self.mistakes: list[InputError] = []
        self._text, self._path, self._lines = text, path, text.split("\n")
        self._events: Iterator[Any] = yaml.parse(text, Loader=_Parser)
        self._anchors: dict[str, tuple[Value, int, int]] = {}  # with its size and height
        self._count = self._deepest = 0

    def document(self) -> Value:
        self._refuse_control_characters()
        try:
            documents = [
                self._value(next(self._events), 0)
                for event in self._events
                if isinstance(event, yaml.DocumentStartEvent)
            ]
        except yaml.MarkedYAMLError as error:
            raise self._syntax_error(error) from None
        except (yaml.YAMLError, ValueError) as error:
            raise InputError(f"is not valid YAML: {error}", self._path) from None
        filled = [one for one in documents if not isinstance(one, Scalar) or one.text]
        if len(filled) > 1:
            raise filled[1].place.error("a second document starts here; a file holds only one")
        return filled[0] if filled else Scalar(self._place(0, 0), None, "")

    def _place(self, line: int, column: int) -> Place:
        line = min(line, len(self._lines) - 1)
        return Place(self._path, line + 1, column + 1, self._lines[line])

    def _refuse_control_characters(self) -> None:
        if found := _CONTROL_CHARACTER.search(self._text):
            before = self._text[: found.start()].split("\n")
            place = self._place(len(before) - 1, len(before[-1]))
            raise place.error(f"control character U+{ord(found[0]):04X} is not allowed")

    def _syntax_error(self, error: Any) -> InputError:
        place = self._place(error.problem_mark.line, error.problem_mark.column)
        if re.match(r"[ -]*\t", place.source):
            return place.error("this line is indented with a tab; YAML needs spaces")
        if place.source.startswith("```"):
            return place.error("this is a Markdown fence; remove it, and the one at the end")
        cause = f"not valid YAML: {error.problem}"
        if error.context and error.context_mark:
            cause += f" ({error.context} that starts on line {error.context_mark.line + 1})"
        if "mapping values are not allowed" in cause:
            cause += "; check the indentation and the colon of the line above, or quote the text"
        return place.error(cause)

    def _value(self, event: Any, depth: int) -> Value:
        place = self._place(event.start_mark.line, event.start_mark.column)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), place, depth)
        if event.tag and event.tag not in _HARMLESS_TAGS:
            tag = event.tag.replace(_STANDARD_TAG, "!!")
            raise place.error(f"the tag '{tag}' is not allowed; quote text that starts with '!'")
        count_before, deepest_before, self._deepest = self._count, self._deepest, depth
        self._spend(1, depth, place)
        value: Value
        if isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event, place)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = Listing(place, self._members(depth))
            self._find_decimal_commas(value)
        else:
            value = self._table(place, self._members(depth))
        if event.anchor:
            self._anchors[event.anchor] = value, self._count - count_before, self._deepest - depth
        self._deepest = max(self._deepest, deepest_before)
        return value

    def _alias(self, anchor: str, place: Place, depth: int) -> Value:
        if anchor not in self._anchors:
            raise place.error(f"the alias '*{anchor}' names no finished anchor above it")
        value, size, height = self._anchors[anchor]
        self._spend(size, depth + height, place)
        return value

    def _spend(self, values: int, depth: int, place: Place) -> None:
        self._count += values
        self._deepest = max(self._deepest, depth)
        if depth > MAX_DEPTH:
            raise place.error(f"nested deeper than the limit of {MAX_DEPTH} levels")
        if self._count > MAX_VALUES:
            raise place.error(f"more than the limit of {MAX_VALUES:,} values, counting aliases")

    def _members(self, depth: int) -> list[Value]:
        members = []
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            members.append(self._value(event, depth + 1))
        return members

    def _scalar(self, event: Any, place: Place) -> Scalar:
        is_text = event.style or event.tag == _STANDARD_TAG + "str"
        scalar = Scalar(place, event.value if is_text else scalar_value(event.value), event.value)
        if event.style == "|":
            scalar.block_lines = tuple(
                self._place(number, max(0, len(source) - len(line)))
                for number, (line, source) in enumerate(
                    zip(event.value.split("\n"), self._lines[place.line :], strict=False),
                    start=place.line,
                )
            )
        return scalar

    def _table(self, place: Place, members: list[Value]) -> Table:
        table = Table(place)
        merged: list[Value] = []
        for index in range(0, len(members), 2):
            key, value = members[index : index + 2]
            if not isinstance(key, Scalar):
                raise key.place.error("a key must be a name, not a list or a mapping")
            if index and _split_by_comma(members[index - 1], key):
                self._report_decimal_comma(members[index - 1], key)
            elif key.text == "<<":
                merged += value.items if isinstance(value, Listing) else [value]
            elif key.text in table.entries:
                first = table.key_places[key.text].line
                cause = f"duplicate key '{key.text}': it is also on line {first}"
                self.mistakes.append(key.place.error(cause))
            else:
                table.entries[key.text], table.key_places[key.text] = value, key.place
        for other in merged:
            if not isinstance(other, Table):
                raise other.place.error("'<<' merges mappings only")
            table.entries = other.entries | table.entries
            table.key_places = other.key_places | table.key_places
        return table

    def _find_decimal_commas(self, listing: Listing) -> None:
        """[1,2] and [1,0,0, 0,1,0] are lists of integers, but [1,55, 0,31] is surely not."""
        if len(listing.items) < 3:
            return
        for joined, run in groupby(pairwise(listing.items), lambda pair: _adjoin(*pair)):
            pairs = list(run)
            if joined and len(pairs) == 1 and _split_by_comma(*pairs[0]):
                self._report_decimal_comma(*pairs[0])

    def _report_decimal_comma(self, whole: Any, fraction: Any) -> None:
        self.mistakes.append(
            whole.place.error(
                f"'{whole.text},{fraction.text}' looks like a decimal comma; write "
                f"{whole.text}.{fraction.text}, or put a space after the comma"
            )
        )


def _adjoin(left: Value, right: Value) -> bool:
    """Whether only a comma, with no space, stands between two values."""
    return (
        isinstance(left, Scalar)
        and left.place.line == right.place.line
        and left.place.column + len(left.text) + 1 == right.place.column
    )


def _split_by_comma(whole: Value, fraction: Value) -> bool:
    return (
        isinstance(whole, Scalar)
        and isinstance(fraction, Scalar)
        and type(whole.value) is int
        and _adjoin(whole, fraction)
        and _FRACTION.fullmatch(fraction.text) is not None
    )
