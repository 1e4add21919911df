"""What the terminal's displays have in common."""

import io
import sys

from rich.console import Console
from rich.text import Text

_WIDTH_OF_A_PIPE = 1000  # so that no line is folded


def open_console(stderr: bool = False) -> Console:
    """A console that takes no text for markup, and survives a stream that lacks a character."""
    stream = sys.stderr if stderr else sys.stdout
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="backslashreplace")
    width = None if stream.isatty() else _WIDTH_OF_A_PIPE
    return Console(file=stream, width=width, markup=False, emoji=False, highlight=False)


def plain(text: str, style: str = "") -> Text:
    """A user's words on one line, with no character that a terminal would obey."""
    return Text("".join(letter if letter.isprintable() else " " for letter in text), style)
