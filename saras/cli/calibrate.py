"""`saras calibrate`: where the camera and the tags really are."""

import math
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from saras.cli._vision import plain_warnings, warn
from saras.files import InputError, write_text


@plain_warnings()
def command(
    sightings: Annotated[
        Path, Argument(metavar="SIGHTINGS", help="Pictures and the poses that they were taken at.")
    ],
    robot: Annotated[
        str, Option(help="The robot, for its tags, its lens and a first guess.")
    ] = "default",
    camera_info: Annotated[
        Path | None,
        Option(metavar="FILE", help="A ROS camera_info file.", show_default="the robot's lens"),
    ] = None,
    blind: Annotated[int, Option(min=0, help="Which Blind bot, counting from 0.")] = 0,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Also write to this new file.")
    ] = None,
) -> None:
    """Find the camera's and the tags' mounts from sightings at known poses.

    SIGHTINGS is YAML. Each entry has a picture, and the Blind bot's pose in the Seeker's frame:

    sightings:
      - {image: 01.png, blind: [0.4, 0, 0 deg]}
      - {image: 02.png, blind: [0.6, 0.15, 30 deg]}
    """
    from saras.drivers.tag_camera import blind_tags
    from saras.missions.robot_file import load_robot
    from saras.perception.camera import CameraModel, read_camera_info
    from saras.perception.sightings_file import calibrate_from, robot_file_lines

    if output and output.exists():
        raise InputError(
            "exists already, and would lose its other settings: name a new file", output
        )
    rough = load_robot(robot)
    spec = rough.camera
    if lens := camera_info or spec.calibration:
        camera = read_camera_info(lens)
    else:
        camera = CameraModel.pinhole(spec.width, spec.height, spec.field_of_view)
        warn(
            f"without --camera-info the lens is taken to be perfect: {spec.width}x{spec.height}, "
            f"{math.degrees(spec.field_of_view):.1f} degrees wide"
        )
    tags = blind_tags(rough.blind.tags, blind)
    found, remarks = calibrate_from(sightings, camera, spec.mount, tags)
    for remark in remarks:
        warn(remark)
    print(robot_file_lines(found), end="")
    if output:
        write_text(output, robot_file_lines(found))
