"""`saras batch`: run a mission many times."""

from pathlib import Path
from typing import Annotated

import typer

from saras.cli._options import (
    Camera,
    CameraOption,
    MapOption,
    MissionArgument,
    PluginOption,
    RobotOption,
    SetOption,
    TimeLimitOption,
)

WORLD = "As for run; give it again for more worlds. A maze such as maze:4x3 differs with each seed."
SEEDS = "For each world: a count, a range such as 100-199, or a list such as 3,17."
JOBS = "How many runs at a time; one for each core unless told."
SCHEDULER = "Run on the Dask cluster whose scheduler is at this address."
TIMEOUT = "End a run that takes more than this many seconds of real time."
RESULTS = "Keep each run's result in this file, and skip the runs that are in it."


def command(
    mission: MissionArgument,
    world: Annotated[list[str] | None, typer.Option(help=WORLD)] = None,
    seeds: Annotated[str, typer.Option(help=SEEDS)] = "20",
    robot: RobotOption = None,
    camera: CameraOption = Camera.rendered,
    saved_map: MapOption = None,
    settings: SetOption = None,
    plugin: PluginOption = None,
    time_limit: TimeLimitOption = 3600,
    jobs: Annotated[int | None, typer.Option("--jobs", "-j", min=1, help=JOBS)] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help=SCHEDULER)] = None,
    timeout: Annotated[int | None, typer.Option(min=1, max=10**8, help=TIMEOUT)] = None,
    results: Annotated[Path | None, typer.Option(help=RESULTS)] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object only.")] = False,
    csv: Annotated[Path | None, typer.Option(help="Write one row a run as CSV.")] = None,
    plot: Annotated[Path | None, typer.Option(help="Draw the results as PNG.")] = None,
) -> None:
    """Run a mission over many seeds and worlds. Exits with 0 if every run succeeds, and 1 if not.

    After an interruption, the same command carries on where it stopped.
    """
    from saras.missions.batch.plan import Plan, read_seeds
    from saras.missions.results import RunSpec
    from saras.viewer.batch import Outputs, conduct

    spec = RunSpec(
        mission,
        robot=robot,
        camera=camera.value,
        settings=tuple(settings or ()),
        plugins=tuple(plugin or ()),
        time_limit=time_limit,
        saved_map=saved_map,
    )
    plan = Plan.checked(spec, world or (), read_seeds(seeds))
    raise typer.Exit(conduct(plan, Outputs(results, as_json, csv, plot), jobs, scheduler, timeout))
