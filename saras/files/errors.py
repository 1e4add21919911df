"""Mistakes in input, in the form that editors and terminals link to: file:line:column."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

EXCERPT_WIDTH = 120


class InputError(Exception):
    """Something a user supplied is wrong. Lines and columns count from 1.

    `source` is the text of the line, to show under the message. One error may carry several
    mistakes: `mistakes` lists them, and the other attributes describe the first.
    """

    def __init__(
        self,
        cause: str,
        path: Path | str | None = None,
        line: int | None = None,
        column: int | None = None,
        source: str = "",
    ) -> None:
        super().__init__(cause, path, line, column, source)
        self.cause, self.path, self.line, self.column = cause, path, line, column
        self.source = source
        self._further: list[InputError] = []

    @staticmethod
    def gather(errors: Iterable[InputError]) -> InputError:
        """One error that reports all of these, once each, in the order of their files."""
        distinct = {one._describe(): one for error in errors for one in error.mistakes}
        first, *further = sorted(
            distinct.values(), key=lambda one: (str(one.path), one.line or 0, one.column or 0)
        )
        gathered = InputError(*first.args)
        gathered._further = further
        return gathered

    @property
    def mistakes(self) -> list[InputError]:
        return [InputError(*self.args), *self._further]

    def __str__(self) -> str:
        return "\n".join(mistake._describe() for mistake in self.mistakes)

    def _describe(self) -> str:
        where = ":".join(str(part) for part in (self.path, self.line, self.column) if part)
        message = f"{where}: {self.cause}" if where else self.cause
        return message + self._excerpt()

    def _excerpt(self) -> str:
        if not self.source.strip():
            return ""
        column = (self.column or 1) - 1
        start = 0 if column < EXCERPT_WIDTH else column - EXCERPT_WIDTH // 2
        shown = "".join(c if c.isprintable() else " " for c in self.source[start:][:EXCERPT_WIDTH])
        caret = f"\n    {' ' * (column - start)}^" if self.column else ""
        return f"\n    {shown.rstrip()}{caret}"


class Place(NamedTuple):
    """A position in a file, with the text of its line."""

    path: Path | str
    line: int = 0
    column: int = 0
    source: str = ""

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.path, self.line or None, self.column or None, self.source)

    def __str__(self) -> str:
        return f"{self.path}:{self.line}" if self.line else str(self.path)


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """The end of a message that suggests the nearest choice, or nothing if none is near."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(word[:80].lower(), by_lower_case, n=1)
    return f"; did you mean '{by_lower_case[nearest[0]]}'?" if nearest else ""
