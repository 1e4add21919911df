"""`saras doctor`: check a robot before a mission."""

from typing import Annotated

import typer

from saras.cli._real_robots import RealRobotOption, RosCommand, ros_args

CLASS = RosCommand


def command(
    context: typer.Context,
    robot: RealRobotOption,
    seconds: Annotated[float, typer.Option(min=1, max=3600, help="How long to listen.")] = 3.0,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object only.")] = False,
) -> None:
    """Say which of a robot's inputs arrive, how fast, and what is wrong. A fault exits with 1."""
    import json
    from dataclasses import asdict

    from saras.missions.doctor import examine
    from saras.missions.robot_file import load_robot

    findings = examine(load_robot(robot), seconds, ros_args(context))
    if as_json:
        typer.echo(json.dumps({finding.part: asdict(finding) for finding in findings}))
    else:
        typer.echo("\n".join(map(str, findings)))
    raise typer.Exit(1 if any(finding.faults for finding in findings) else 0)
