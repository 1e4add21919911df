"""`saras export`: write a mission as BehaviorTree.CPP XML."""

from saras.cli._converting import OutputOption, deliver
from saras.cli._options import MissionArgument, PluginOption, SetOption


def command(
    mission: MissionArgument,
    output: OutputOption = None,
    settings: SetOption = None,
    plugin: PluginOption = None,
) -> None:
    """Turn a mission into BehaviorTree.CPP v4 XML. What cannot be carried over is named."""
    from saras.missions.library import PROVIDED, open_mission
    from saras.trees.btcpp.exporting import export_xml

    opened = open_mission(mission, plugin or (), settings or (), needs_tree=False)
    deliver(*export_xml(opened, PROVIDED), output, opened.files)
