"""`saras slam`: poses and a map from a recording."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option


def command(
    log: Annotated[Path, Argument(help="An MBot's LCM log, a CARMEN log or a ROS 2 bag.")],
    poses: Annotated[
        Path | None, Option(metavar="FILE", help="Write 't x y theta' for each scan.")
    ] = None,
    map_file: Annotated[
        Path | None, Option("--map", metavar="FILE.yaml", help="Write a ROS map and its image.")
    ] = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE.png", help="Draw the map and the path.")
    ] = None,
    on: Annotated[
        Path | None, Option(metavar="MAP", help="Localise on this ROS or botlab map, unchanged.")
    ] = None,
    start: Annotated[
        str | None,
        Option(metavar="X,Y,THETA", help="The first pose. With --on, it is sought unless given."),
    ] = None,
    odometry: Annotated[bool, Option(help="Without it, scans are placed by matching.")] = True,
    loops: Annotated[bool, Option(help="Without them, map in one pass, as a mission does.")] = True,
    resolution: Annotated[float, Option(min=0.02, max=0.2, help="Metres a cell.")] = 0.05,
    max_range: Annotated[float, Option(min=0.5, help="Drop returns beyond this, in m.")] = 25.0,
    scan_topic: Annotated[str | None, Option(help="The scans' topic or channel.")] = None,
    odom_topic: Annotated[str | None, Option(help="The odometry's topic or channel.")] = None,
    seed: Annotated[int, Option(min=0, help="Fixes the particle filter's draws.")] = 0,
) -> None:
    """Map a recording, or follow it on a saved map.

    If no output is named, all three go in a new folder named after the log.
    """
    from saras.missions.mapping import Mapping, parse_pose
    from saras.navigation.slam import SlamSettings
    from saras.viewer.survey import SurveyFiles, show_survey

    files = SurveyFiles(poses, map_file, plot)
    files.check(inputs=[log, on] if on else [log])
    mapping = Mapping(
        log,
        saved_map=on,
        start=parse_pose(start) if start else None,
        odometry=odometry,
        loops=loops,
        settings=SlamSettings(resolution=resolution, max_range=max_range),
        scan_topic=scan_topic,
        odometry_topic=odom_topic,
        seed=seed,
    )
    if not show_survey(mapping, files):
        raise Exit(1)
