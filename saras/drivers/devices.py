"""What Saras asks of the devices that only some robots have: an arm, a scoop, a magnetometer."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol

from saras.navigation.kinematics import Joints, Kinematics

if TYPE_CHECKING:
    from saras.drivers.robot import ArmSpec

STOWED = Joints(0.0, -1.05, 0.52, 1.05)  # folded upright, with its load over the robot's own deck

Stroke = Literal["lift", "tip"]


class ArmState(NamedTuple):
    """`opening` is the gap between the jaws."""

    joints: Joints
    opening: float


class ArmDriver(Protocol):
    """The device called `arm`."""

    def state(self) -> ArmState: ...

    def move(self, goal: ArmState) -> None:
        """Turn the joints so that all arrive together. The jaws stop at whatever they meet."""


def kinematics_of(spec: ArmSpec) -> Kinematics:
    return Kinematics(spec.x, spec.z, spec.links, spec.joint_limit)


class ScoopDriver(Protocol):
    def work(self, stroke: Stroke | None) -> None:
        """Carry on with a stroke, or abandon it."""

    def strokes(self) -> int:
        """How many have been completed."""

    def load(self) -> int | None:
        """The tag of what it holds."""


class Field(NamedTuple):
    """The level part of a magnetic field, in the robot's frame and in any unit."""

    x: float
    y: float


class Magnetometer(Protocol):
    def field(self) -> tuple[float, Field] | None:
        """The newest reading, after its stamp."""
