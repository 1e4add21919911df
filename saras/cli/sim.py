"""`saras sim`: serve a simulated world as if it were real robots."""

import math
from pathlib import Path
from typing import Annotated

import typer

from saras.cli._real_robots import RealRobotOption, RosCommand, ros_args

CLASS = RosCommand
TIMEOUT = "Seconds without a command after which a base stops. With 0 it never does."


def command(
    context: typer.Context,
    robot: RealRobotOption,
    world: Annotated[str, typer.Option(help="Any world that `saras run` takes.")] = "ring",
    seed: Annotated[int, typer.Option(min=0, help="Fixes the world and the noise.")] = 0,
    duration: Annotated[float, typer.Option(min=0, help="Stop after so many seconds.")] = math.inf,
    command_timeout: Annotated[float, typer.Option(min=0, help=TIMEOUT)] = 0.5,
    as_json: Annotated[bool, typer.Option("--json", help="End with one JSON object.")] = False,
    truth: Annotated[Path | None, typer.Option(help="Write the true tracks as CSV.")] = None,
) -> None:
    """Serve a world in real time on a robot's ROS topics or LCM channels, until Ctrl-C."""
    import json

    from saras.missions.rehearsal import Rehearsal
    from saras.missions.robot_file import load_robot

    rehearsal = Rehearsal(load_robot(robot), world, seed, ros_args(context), command_timeout)
    report = rehearsal.serve(duration, truth, lambda text: typer.echo(text, err=True))
    typer.echo(json.dumps(report) if as_json else f"referee: {report['referee']['reason']}")
