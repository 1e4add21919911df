"""`saras show`: draw a mission's tree."""

from enum import Enum
from typing import Annotated

import typer

from saras.cli._options import MissionArgument, PluginOption

DEPTH = "Open subtrees only this many levels down; all unless told."


class Format(str, Enum):
    text = "text"
    mermaid = "mermaid"
    dot = "dot"


def command(
    mission: MissionArgument,
    form: Annotated[Format, typer.Option("--format")] = Format.text,
    depth: Annotated[int | None, typer.Option(min=0, help=DEPTH)] = None,
    plugin: PluginOption = None,
) -> None:
    """Draw a mission's tree as text, as a Mermaid flowchart or as Graphviz dot."""
    from saras.missions.library import open_mission
    from saras.trees import drawing

    plan = open_mission(mission, plugin or ()).plan
    plan = plan if depth is None else drawing.folded(plan, depth)
    typer.echo(getattr(drawing, f"as_{form.value}")(plan))
