"""`saras nodes`: describe the nodes that a mission may use."""

import json
from enum import Enum
from typing import Annotated

import typer

from saras.cli._options import PluginOption

FORMAT = "For the terminal, the reference page, a JSON Schema for editors, or Groot's node model."


class Format(str, Enum):
    text = "text"
    markdown = "markdown"
    schema = "schema"
    groot = "groot"


def command(
    names: Annotated[list[str] | None, typer.Argument(help="Nodes to describe in full.")] = None,
    form: Annotated[Format, typer.Option("--format", help=FORMAT)] = Format.text,
    plugin: PluginOption = None,
) -> None:
    """List the nodes, or describe some of them with their ports."""
    from saras.missions.library import node_library, shipped_subtrees
    from saras.trees import reference
    from saras.trees.btcpp.model import groot_model
    from saras.trees.schema import mission_schema

    library = node_library(plugin or ())
    kinds = [library.find(name) for name in names or library]
    if form is Format.schema:
        typer.echo(json.dumps(mission_schema(library), indent=1))
    elif form is Format.groot:
        typer.echo(groot_model(kinds), nl=False)
    elif form is Format.markdown:
        typer.echo(reference.markdown(kinds, shipped_subtrees()))
    else:
        typer.echo("\n\n".join(map(reference.entry, kinds)) if names else reference.listing(kinds))
