"""`saras import`: make a mission of BehaviorTree.CPP XML."""

from pathlib import Path
from typing import Annotated

import typer

from saras.cli._converting import OutputOption, deliver
from saras.cli._options import PluginOption

NODES = "A Groot node model, such as nav2_tree_nodes.xml, which tells inputs from outputs."


def command(
    tree: Annotated[Path, typer.Argument(help="A BehaviorTree.CPP v4 file.")],
    nodes: Annotated[list[Path] | None, typer.Option(help=NODES)] = None,
    output: OutputOption = None,
    plugin: PluginOption = None,
) -> None:
    """Turn BehaviorTree.CPP XML into a mission. What cannot be carried over is named."""
    from saras.missions.library import PROVIDED, node_library
    from saras.trees.btcpp.importing import import_xml

    library, destination = node_library(plugin or ()), output or tree.with_suffix(".yaml")
    text, notes = import_xml(tree, library, nodes or (), PROVIDED, destination)
    deliver(text, notes, output, [tree, *(nodes or ())])
