"""`saras world`: write a world file."""

from pathlib import Path
from typing import Annotated

import typer

SOURCE = "A size such as 5x4, a micromouse file, a ROS map, or anything else that --world takes."


def command(
    source: Annotated[str, typer.Argument(help=SOURCE)],
    seed: Annotated[int, typer.Option(min=0, help="Fixes the maze, the poses and the faults.")] = 0,
    blind: Annotated[int | None, typer.Option(help="How many Blind bots; one unless told.")] = None,
    loops: Annotated[int | None, typer.Option(help="How many loops; drawn unless told.")] = None,
    cell: Annotated[str | None, typer.Option(help="The maze's pitch; 0.62 m unless told.")] = None,
    fault: Annotated[
        list[str] | None, typer.Option(help="An event during the tow, such as link_down.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write here, in place of printing.")
    ] = None,
) -> None:
    """Generate a maze, or make a world from a micromouse file or a ROS map."""
    from saras.missions.world_text import make_world_file

    options = {
        "blind": blind,
        "loops": loops,
        "cell": cell,
        "faults": "+".join(fault or ()) or None,
    }
    text = make_world_file(source, options, seed, output)
    if output is None:
        typer.echo(text, nl=False)
