"""`saras tags`: the Blind bot's tags, to print."""

from pathlib import Path
from typing import Annotated

from typer import Option

from saras.cli._vision import length

FROM_ROBOT = "the robot's"


def command(
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", help="A .pdf, .svg or .png file.")
    ] = Path("tags.pdf"),
    robot: Annotated[str, Option(help="A robot file, or the name of a shipped one.")] = "default",
    blind: Annotated[int, Option(min=0, help="Which Blind bot, counting from 0.")] = 0,
    family: Annotated[str | None, Option(help="The tag family.", show_default=FROM_ROBOT)] = None,
    size: Annotated[
        str | None,
        Option(metavar="LENGTH", help="Between the detected corners.", show_default=FROM_ROBOT),
    ] = None,
    cube: Annotated[
        str | None, Option(metavar="LENGTH", help="The cube's side.", show_default=FROM_ROBOT)
    ] = None,
    paper: Annotated[str, Option(help="a4, letter or a3.")] = "a4",
) -> None:
    """Write the tags for a Blind bot's cube, to print at true size."""
    from saras.drivers.tag_camera import blind_tags
    from saras.missions.robot_file import load_robot
    from saras.perception.families import family_named
    from saras.perception.tag_sheets import cube_faces, write_sheets

    spec = load_robot(robot).blind.tags
    faces = cube_faces(
        family_named(family or spec.family),
        length("--size", size) if size else spec.size,
        length("--cube", cube) if cube else spec.cube,
        blind_tags(spec, blind).ids,
    )
    files = ", ".join(map(str, write_sheets(output, faces, paper)))
    print(f"Wrote {faces[0].family} ids {faces[0].id} to {faces[-1].id} to {files}.")
    print("Print at 100 %, and check the ruler at the foot of the page.")
