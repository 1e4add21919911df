"""`saras blind`: be the Blind bot."""

import re
from typing import Annotated

import typer

from saras.cli._real_robots import RealRobotOption, RosCommand, ros_args
from saras.files import InputError

CLASS = RosCommand
LISTEN = "Where to listen. Anywhere but loopback needs a shared key."
NAMESPACE = "Put the base's topics or channels under this name, as `saras sim` does: blind0."


def command(
    context: typer.Context,
    robot: RealRobotOption,
    listen: Annotated[str, typer.Option(metavar="HOST[:PORT]", help=LISTEN)] = "127.0.0.1:7487",
    namespace: Annotated[str, typer.Option(help=NAMESPACE)] = "",
) -> None:
    """Drive a Blind bot's base along the routes that a Seeker sends over TCP."""
    from saras.drivers.link.settings import Address
    from saras.missions.blind_server import serve_blind
    from saras.missions.robot_file import load_robot

    try:
        address = Address.parse(listen)
    except ValueError as error:
        raise InputError(f"--listen: {error}") from None
    if not re.fullmatch(r"(/?[A-Za-z]\w*)?", namespace, re.ASCII):
        raise InputError(f"--namespace: '{namespace}' is not one word, such as blind0")
    serve_blind(load_robot(robot), address, namespace, ros_args(context), typer.echo)
