"""The robot file: a robot's sizes and mounts, and the back end through which it is reached."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, PrivateAttr

from saras.drivers.link.settings import LinkSettings
from saras.drivers.mbot.settings import LcmSettings
from saras.drivers.robot import Robot
from saras.drivers.ros.settings import RosSettings
from saras.drivers.sim.settings import SimSettings
from saras.files import InputError
from saras.files.models import load_model, place_of
from saras.geometry import ORIGIN, Pose
from saras.missions.catalogue import locate


def _known_backend(name: str) -> str:
    if name not in ("sim", "ros", "lcm") and not re.fullmatch(r"\w+(\.\w+)*:\w+", name):
        raise ValueError(f"'{name}' is not a back end: use sim, ros, lcm or your module:function")
    return name


class RobotFile(Robot):
    """`start` is a real robot's first pose on the map. `options` is for a back end of your own."""

    format: Literal[1] = 1
    name: str = "robot"
    backend: Annotated[str, AfterValidator(_known_backend)] = "sim"
    start: Pose = ORIGIN
    sim: SimSettings = SimSettings()
    ros: RosSettings = RosSettings()
    lcm: LcmSettings = LcmSettings()
    link: LinkSettings = LinkSettings()
    options: dict[str, Any] = Field(default_factory=dict)
    _path: Path | None = PrivateAttr(None)

    @property
    def folder(self) -> Path:
        return self._path.parent if self._path else Path()

    def error(self, cause: str, *keys: str | int) -> InputError:
        """A mistake that shows only in use, placed at the value that the keys lead to."""
        return place_of(self._path, *keys).error(cause) if self._path else InputError(cause)


def load_robot(name_or_path: str | Path) -> RobotFile:
    """Read a shipped robot, or a file. The paths in it are taken from the file's own folder."""
    path = locate("robot", name_or_path)
    robot = load_model(path, RobotFile)
    if "name" not in robot.model_fields_set:
        robot = robot.model_copy(update={"name": path.stem})
    robot._path = path
    return robot
