"""The arguments that every command which runs a mission takes."""

from enum import Enum
from typing import Annotated

import typer


class Camera(str, Enum):
    rendered = "rendered"
    geometric = "geometric"


MissionArgument = Annotated[
    str, typer.Argument(help="A mission file, or a shipped mission's name.")
]
RobotOption = Annotated[
    str | None,
    typer.Option(help="A robot file, or a shipped robot's name. Else the mission's own."),
]
CameraOption = Annotated[
    Camera, typer.Option(help="Draw and read each frame, or skip the pixels for speed.")
]
MapOption = Annotated[
    str | None,
    typer.Option("--map", metavar="FILE", help="Start on this saved map, not on an empty one."),
]
SetOption = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Set a mission's parameter.")
]
PluginOption = Annotated[
    list[str] | None,
    typer.Option(metavar="FILE_OR_MODULE", help="Python that defines more leaves."),
]
TimeLimitOption = Annotated[
    float | None, typer.Option(min=0, help="Stop and fail after this many seconds of mission time.")
]
ListenOption = Annotated[
    str | None,
    typer.Option(metavar="HOST:PORT", help="Where to serve the page. Else any port on loopback."),
]
