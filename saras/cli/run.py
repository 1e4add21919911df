"""`saras run`: carry out a mission."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from saras.cli._options import (
    Camera,
    CameraOption,
    ListenOption,
    MapOption,
    MissionArgument,
    PluginOption,
    RobotOption,
    SetOption,
    TimeLimitOption,
)
from saras.cli._real_robots import RosCommand, ros_args

CLASS = RosCommand
WORLD = "A world file, a shipped world's name, a maze such as maze:4x3, or a ROS map."
SPEED = "Times real time, for a simulation that is viewed. 0 is as fast as can be."


def command(
    context: typer.Context,
    mission: MissionArgument,
    world: Annotated[str | None, typer.Option(help=WORLD)] = None,
    robot: RobotOption = None,
    seed: Annotated[int, typer.Option(min=0, help="Fixes a simulated run exactly.")] = 0,
    camera: CameraOption = Camera.rendered,
    saved_map: MapOption = None,
    settings: SetOption = None,
    plugin: PluginOption = None,
    time_limit: TimeLimitOption = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object only.")] = False,
    truth: Annotated[Path | None, typer.Option(help="Write the true tracks as CSV.")] = None,
    plot: Annotated[Path | None, typer.Option(help="Draw the map and the paths as PNG.")] = None,
    record: Annotated[
        Path | None, typer.Option(metavar="FILE.mcap", help="Record the run, for saras replay.")
    ] = None,
    view: Annotated[bool, typer.Option("--view", help="Show the run in the browser.")] = False,
    listen: ListenOption = None,
    speed: Annotated[float | None, typer.Option(min=0, help=SPEED)] = None,
    paused: Annotated[bool, typer.Option("--paused", help="Let the page start the run.")] = False,
) -> None:
    """Run a mission, in the simulator or on a robot. Exits with 0 if it succeeds, and 1 if not."""
    from saras.missions.results import RunSpec
    from saras.missions.runner import Observer, run_mission
    from saras.viewer.outputs import JsonReport, PlotFile, TruthFile
    from saras.viewer.terminal import TerminalDisplay, print_summary

    spec = RunSpec(
        mission,
        world,
        robot,
        seed,
        camera.value,
        (*(settings or ()),),
        (*(plugin or ()),),
        time_limit,
        ros_args(context),
        saved_map,
    )
    observers: list[Observer] = [] if as_json else [TerminalDisplay()]
    observers += [TruthFile(truth)] if truth else []
    observers += [PlotFile(plot)] if plot else []
    with ExitStack() as stack:
        if view or record or listen or paused or speed is not None:
            from saras.viewer.watcher import Viewing, Watcher

            watcher = Watcher(Viewing.asked_for(view, listen, speed, paused), record)
            observers.append(stack.enter_context(watcher))
        if as_json:
            with JsonReport() as report:
                result = run_mission(spec, [report, *observers])
        else:
            result = run_mission(spec, observers)
            print_summary(result)
    raise typer.Exit(0 if result.success else 1)
