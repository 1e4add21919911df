"""`saras check`: find every mistake in missions, worlds and robots."""

from typing import Annotated

import typer

from saras.cli._options import PluginOption, SetOption
from saras.files import InputError

FILES = "Missions, libraries of subtrees, worlds or robots: files, or the names of shipped ones."


def command(
    files: Annotated[list[str], typer.Argument(help=FILES)],
    plugin: PluginOption = None,
    settings: SetOption = None,
) -> None:
    """Report every mistake in the files, with its line and column. Exits with 2 if there is any."""
    from saras.missions.checking import check_file

    errors = []
    for file in files:
        try:
            typer.echo(f"{file}: ok ({check_file(file, plugin or (), settings or ())})")
        except InputError as error:
            errors.append(error)
    if errors:
        raise InputError.gather(errors)
