"""The simulator's two cameras: one draws every frame, the other only predicts what is read."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, Protocol

from saras.drivers.protocols import TagSensor
from saras.drivers.sim.camera.settings import CameraNoise

if TYPE_CHECKING:
    import numpy as np

    from saras.drivers.robot import Robot
    from saras.drivers.sim.scene import Scene, Solid

__all__ = ["CameraKind", "CameraNoise", "SimulatedTagSensor", "simulated_tag_sensor"]

CameraKind = Literal["rendered", "geometric"]


class SimulatedTagSensor(TagSensor, Protocol):
    def capture(self, stamp: float, *, dark: bool = False, glare: float = 0.0) -> None:
        """Take a frame of the scene as it now stands. `glare` runs from 0 (none) to 1 (white)."""


def simulated_tag_sensor(
    kind: CameraKind,
    scene: Scene,
    carrier: Solid,
    robot: Robot,
    settings: CameraNoise,
    rng: np.random.Generator,
) -> SimulatedTagSensor:
    """The camera that `carrier` carries through the scene."""
    from saras.drivers.sim.camera.geometric import GeometricTagSensor
    from saras.drivers.sim.camera.rendered import RenderedTagSensor

    sensor = GeometricTagSensor if kind == "geometric" else RenderedTagSensor
    return sensor(scene, carrier, robot, settings, rng)
