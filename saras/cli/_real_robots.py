"""The arguments of the commands that may reach a real robot."""

from typing import Annotated, Any

import typer
from typer.core import TyperCommand

RealRobotOption = Annotated[
    str, typer.Option(help="A robot file, or a shipped robot's name, such as mbot_ros.")
]


class RosCommand(TyperCommand):
    """Sets aside the words from `--ros-args` to `--`, or to the end, for `ros_args`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        own: list[str] = []
        for_ros: list[str] = []
        into = own
        for word in args:
            if word == "--ros-args":
                into = for_ros
            into.append(word)
            if word == "--":
                into = own
        ctx.meta["ros_args"] = tuple(for_ros)
        return super().parse_args(ctx, own)

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "[--ros-args ...]"]


def ros_args(context: typer.Context) -> tuple[str, ...]:
    return tuple(context.meta["ros_args"])
