"""`saras new`: start a project."""

import shlex
from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(help="Where to write; it also names the mission.")],
) -> None:
    """Write a working mission, a leaf and their tests."""
    from saras.missions.scaffold import write_project

    mission, leaves, tests = (shlex.quote(str(path)) for path in write_project(folder))
    typer.echo(f"Wrote {mission}, {leaves} and {tests}. Try:")
    typer.echo(f"  saras check {mission} --plugin {leaves}")
    typer.echo(f"  pytest {tests} --mission-coverage")
    typer.echo(f"  saras run {mission} --plugin {leaves}")
