"""A YAML document whose every value remembers where it was written."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from saras.files.errors import Place, did_you_mean


@dataclass
class Scalar:
    """A single value. `text` is how it was spelt, so that 007 can still be a name."""

    place: Place
    value: str | int | float | bool | None
    text: str
    block_lines: tuple[Place, ...] = ()

    def plain(self) -> Any:
        return self.value

    def place_within(self, line: int, column: int = 1) -> Place:
        """Where a line and column of a `|` block's text, counted from 1, lie in the file."""
        if not 1 <= line <= len(self.block_lines):
            return self.place
        start = self.block_lines[line - 1]
        return start._replace(column=start.column + column - 1)


@dataclass
class Listing:
    place: Place
    items: list[Value] = field(default_factory=list)

    def plain(self) -> Any:
        return [item.plain() for item in self.items]


@dataclass
class Table:
    """A mapping. Its keys are always text."""

    place: Place
    entries: dict[str, Value] = field(default_factory=dict)
    key_places: dict[str, Place] = field(default_factory=dict)

    def plain(self) -> Any:
        return {key: value.plain() for key, value in self.entries.items()}


Value = Scalar | Listing | Table


def describe(value: Value) -> str:
    """What a value is, for a message that says it should be something else."""
    if isinstance(value, Scalar):
        return "nothing" if value.value is None else repr(value.text[:60])
    return "a list" if isinstance(value, Listing) else "a mapping"


def unknown_key(key: str, known: list[str], noun: str = "key") -> str:
    """Why a key is refused, with the likeliest correction."""
    if ":" in key:
        return f"'{key}' needs a space after its colon"
    choices = f"; expected one of {', '.join(known)}" if known else ""
    return f"unknown {noun} '{key}'{did_you_mean(key, known) or choices}"


def check_format(document: Table, newest: int = 1) -> None:
    """Refuse a file from a later Saras before its new keys are reported as mistakes."""
    version = document.entries.get("format")
    if version is None:
        return
    number = version.plain()
    if isinstance(number, bool) or not isinstance(number, int | float) or not number >= 1:
        cause = f"format must be the number {newest}, with no quotes, not {describe(version)}"
        raise version.place.error(cause)
    if number > newest:
        raise version.place.error(
            f"this file is format {number}, and this Saras reads up to format {newest}: "
            "upgrade Saras"
        )
