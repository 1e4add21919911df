"""How imperfect the simulated robots are: the `sim:` section of a robot file."""

from typing import Annotated

from pydantic import Field

from saras.drivers.sim.camera import CameraNoise
from saras.files.models import FileModel
from saras.units import Metres, Seconds

Share = Annotated[float, Field(ge=0, le=1)]
RelativeError = Annotated[float, Field(ge=0, lt=1)]


class OdometryNoise(FileModel):
    """The first two bound errors drawn once a run. `slip` is one sigma, for each wheel and step."""

    wheel_base: RelativeError = 0.03
    wheel_radius: RelativeError = 0.01
    slip: RelativeError = 0.02


class LidarNoise(FileModel):
    """`range` is one sigma, and `lost` the share of rays that bring no return."""

    range: Annotated[Metres, Field(ge=0)] = 0.01
    lost: Share = 0.02


class MagnetometerNoise(FileModel):
    """As shares of the Earth's field: the bound on each axis's offset, and one sigma a reading."""

    hard_iron: Annotated[float, Field(ge=0)] = 0.5
    noise: Annotated[float, Field(ge=0)] = 0.01


class LinkQuality(FileModel):
    """`latency` is one way, and `loss` the share of sends that never arrive."""

    latency: Annotated[Seconds, Field(ge=0)] = 0.05
    loss: Share = 0.0


class SimSettings(FileModel):
    odometry: OdometryNoise = OdometryNoise()
    lidar: LidarNoise = LidarNoise()
    link: LinkQuality = LinkQuality()
    camera: CameraNoise = CameraNoise()
    magnetometer: MagnetometerNoise = MagnetometerNoise()
