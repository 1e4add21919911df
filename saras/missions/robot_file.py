"""The robot file: a robot's sizes and mounts, and the back end through which it is reached."""

import re
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator

from saras.drivers.link.settings import LinkSettings
from saras.drivers.mbot.settings import LcmSettings
from saras.drivers.robot import Robot
from saras.drivers.ros.settings import RosSettings
from saras.drivers.sim.settings import SimSettings
from saras.files.models import load_model
from saras.missions.catalogue import locate


def _known_backend(name: str) -> str:
    if name not in ("sim", "ros", "lcm") and not re.fullmatch(r"\w+(\.\w+)*:\w+", name):
        raise ValueError(f"'{name}' is not a back end: use sim, ros, lcm or your module:function")
    return name


class RobotFile(Robot):
    format: Literal[1] = 1
    name: str = "robot"
    backend: Annotated[str, AfterValidator(_known_backend)] = "sim"
    sim: SimSettings = SimSettings()
    ros: RosSettings = RosSettings()
    lcm: LcmSettings = LcmSettings()
    link: LinkSettings = LinkSettings()


def load_robot(name_or_path: str | Path) -> RobotFile:
    """Read a shipped robot, or a file. The paths in it are taken from the file's own folder."""
    path = locate("robot", name_or_path)
    robot = load_model(path, RobotFile)

    def beside(named: Path | None) -> Path | None:
        return None if named is None else path.parent / named.expanduser()

    camera = robot.camera.model_copy(update={"calibration": beside(robot.camera.calibration)})
    link = robot.link.model_copy(update={"key_file": beside(robot.link.key_file)})
    name = robot.name if "name" in robot.model_fields_set else path.stem
    return robot.model_copy(update={"camera": camera, "link": link, "name": name})
