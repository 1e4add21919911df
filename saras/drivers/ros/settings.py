"""The `ros:` section of a robot file."""

import re
from typing import Annotated

from pydantic import AfterValidator

from saras.files.models import FileModel


def _valid_name(name: str) -> str:
    if not re.fullmatch(r"(~?/)?[A-Za-z_]\w*(/[A-Za-z_]\w*)*", name, re.ASCII):
        raise ValueError(
            f"'{name}' is not a ROS name: join words of letters, digits and underscores with '/'"
        )
    return name


def _valid_namespace(name: str) -> str:
    return name if name in ("", "/") else _valid_name(name.rstrip("/"))


Topic = Annotated[str, AfterValidator(_valid_name)]


class OutsideSlamSettings(FileModel):
    """A PoseWithCovarianceStamped and an OccupancyGrid, as slam_toolbox and AMCL publish."""

    pose: Topic = "pose"
    map: Topic = "map"


class RosSettings(FileModel):
    """Relative topics lie in `namespace`. A robot without a lidar or camera sets it to null."""

    namespace: Annotated[str, AfterValidator(_valid_namespace)] = ""
    command: Topic = "cmd_vel"
    stamped: bool = False
    odometry: Topic = "odom"
    scan: Topic | None = "scan"
    image: Topic | None = "camera/image_raw"
    camera_info: Topic = "camera/camera_info"
    map_frame: str = "map"
    base_frame: str = "base_footprint"
    use_sim_time: bool = False
    outside_slam: OutsideSlamSettings | None = None

    @property
    def compressed(self) -> bool:
        """Whether `image` is image_transport's topic of CompressedImage."""
        return self.image is not None and self.image.endswith("/compressed")

    def base_topics(self, namespace: str = "") -> tuple[str, str]:
        """Odometry and command. A namespace such as blind0 makes /odom into /blind0/odom."""
        if not namespace:
            return self.odometry, self.command
        prefix = f"/{namespace.strip('/')}/"
        return prefix + self.odometry.lstrip("~/"), prefix + self.command.lstrip("~/")
