"""What `saras import` and `saras export` share."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from saras.files import InputError, write_text

OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write here, in place of printing.")
]


def deliver(text: str, notes: list[str], output: Path | None, inputs: Iterable[Path]) -> None:
    if output is None:
        typer.echo(text.encode(), nl=False)  # UTF-8, whatever the terminal's encoding
    elif output.resolve() in [path.resolve() for path in inputs]:
        raise InputError("is one of the files being read; write to another", output)
    else:
        write_text(output, text)
    for note in notes:
        typer.echo(note, err=True)
