"""The `lcm:` section of a robot file."""

from typing import Annotated, Literal

from pydantic import Field

from saras.files.models import FileModel

ChannelName = Annotated[str, Field(pattern=r"^[\w./-]{1,48}$")]


class LcmSettings(FileModel):
    """`odometry` and `command` default to the channels of the MBot's `generation`."""

    url: str = "udpm://239.255.76.67:7667?ttl=0"
    generation: Literal["classic", "current"] = "current"
    odometry: ChannelName | None = None
    command: ChannelName | None = None
    scan: ChannelName | None = "LIDAR"
    image: ChannelName | None = "CAMERA"

    @property
    def classic(self) -> bool:
        return self.generation == "classic"

    def base_channels(self, namespace: str = "") -> tuple[str, str]:
        """Odometry and command. A namespace such as blind0 makes ODOMETRY into BLIND0_ODOMETRY."""
        prefix = f"{namespace.strip('/').upper()}_" if namespace else ""
        odometry = self.odometry or ("ODOMETRY" if self.classic else "MBOT_ODOMETRY")
        command = self.command or ("MBOT_MOTOR_COMMAND" if self.classic else "MBOT_VEL_CMD")
        return prefix + odometry, prefix + command
