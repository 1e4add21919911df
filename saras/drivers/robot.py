"""A robot's sizes, limits and mounts, whatever back end drives it."""

import math
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, model_validator

from saras.files import InputError
from saras.files.models import FieldError, FileModel, RelativePath
from saras.geometry import Mount
from saras.perception.families import family_named
from saras.units import Hertz, Metres, MetresPerSecond, Radians, RadiansPerSecond

Length = Annotated[Metres, Field(gt=0)]
Rate = Annotated[Hertz, Field(gt=0)]
Positive = Annotated[float, Field(gt=0)]


class Body(FileModel):
    """A round base: a differential drive, or if `holonomic` one that also moves sideways."""

    radius: Length = 0.10
    wheel_base: Length = 0.16
    max_speed: Annotated[MetresPerSecond, Field(gt=0)] = 0.25
    max_turn_rate: Annotated[RadiansPerSecond, Field(gt=0)] = 1.5
    max_acceleration: Positive = 0.5
    max_turn_acceleration: Positive = 4.0
    holonomic: bool = False


class LidarSpec(FileModel):
    """Without `slam` it serves only to avoid things, and the pose comes from odometry."""

    fitted: bool = True
    slam: bool = True
    mount: Mount = Mount()
    rays: Annotated[int, Field(gt=0)] = 360
    rate: Rate = 5.0
    range_min: Length = 0.15
    range_max: Length = 5.5

    @property
    def upside_down(self) -> bool:
        return math.cos(self.mount.roll) < 0

    @model_validator(mode="after")
    def _has_a_range(self) -> "LidarSpec":
        if self.range_max <= self.range_min:
            raise ValueError("range_max must be greater than range_min")
        return self


class CameraSpec(FileModel):
    """`calibration` is a ROS camera_info file, and `device` a source that OpenCV can open.

    `range` is how far a frame counts as covering the floor, where only that is mapped.
    """

    fitted: bool = True
    mount: Mount = Mount(x=0.05, z=0.155)
    width: Annotated[int, Field(gt=0)] = 640
    height: Annotated[int, Field(gt=0)] = 480
    field_of_view: Annotated[Radians, Field(gt=0, lt=3.0)] = 1.0856
    rate: Rate = 5.0
    range: Annotated[Metres, Field(gt=0, le=100)] = 3.0
    calibration: RelativePath | None = None
    device: int | str | None = None


def _known_family(name: str) -> str:
    try:
        return family_named(name)
    except InputError as error:
        raise ValueError(error.cause) from None


class TagSpec(FileModel):
    """The tags on a Blind bot or a teammate. Number n wears the ids from `first_id + n * count`.

    `mounts` holds measured places by id, as `saras calibrate` writes them, in place of the cube's.
    """

    family: Annotated[str, AfterValidator(_known_family)] = "tagStandard41h12"
    size: Length = 0.052
    count: Literal[4, 8] = 4
    first_id: Annotated[int, Field(ge=0)] = 0
    cube: Length = 0.11
    height: Length = 0.155
    mounts: dict[int, Mount] = Field(default_factory=dict)


class BlindSpec(FileModel):
    body: Body = Body()
    tags: TagSpec = TagSpec()


class ArmSpec(FileModel):
    """An arm of four joints, standing `x` ahead of the centre and `z` up. Its jaws open so wide."""

    x: Metres = 0.08
    z: Metres = 0.05
    links: tuple[Length, Length, Length, Length] = (0.056, 0.054, 0.054, 0.112)
    joint_limit: Annotated[Radians, Field(ge=math.radians(90), le=math.pi)] = math.radians(130)
    joint_speed: Annotated[RadiansPerSecond, Field(gt=0)] = 2.0
    opening: Length = 0.085


class BlockSpec(FileModel):
    """Cubes with a tag on each side. Number n wears the ids from `first_id + 4 n`."""

    side: Length = 0.05
    tag_size: Length = 0.026
    first_id: Annotated[int, Field(ge=0)] = 200

    @property
    def radius(self) -> float:
        return self.side / math.sqrt(2)


class MagnetometerSpec(FileModel):
    """`north` is the direction of the Earth's field on the map."""

    rate: Rate = 5.0
    north: Radians = math.pi / 2


class PositioningSpec(FileModel):
    """A simulated robot is told its pose from outside, with these errors (one sigma)."""

    error: Length = 0.02
    heading_error: Annotated[Radians, Field(gt=0)] = math.radians(0.5)


class Robot(FileModel):
    """`tags` are those that the robots of a team wear, for one another to see."""

    body: Body = Body()
    lidar: LidarSpec = LidarSpec()
    camera: CameraSpec = CameraSpec()
    blind: BlindSpec = BlindSpec()
    tags: TagSpec | None = None
    positioning: PositioningSpec | None = None
    arm: ArmSpec | None = None
    block: BlockSpec = BlockSpec()
    magnetometer: MagnetometerSpec | None = None

    @model_validator(mode="after")
    def _has_one_family(self) -> "Robot":
        if self.tags and self.tags.family != self.blind.tags.family:
            cause = f"the camera reads one family, and blind.tags has {self.blind.tags.family}"
            raise FieldError(cause, "tags", "family")
        return self
