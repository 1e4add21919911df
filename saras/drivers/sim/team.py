"""A simulated robot that runs a mission: its wheels and its sensors."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from numpy.random import Generator

from saras.drivers.protocols import Drivers
from saras.drivers.robot import Robot
from saras.drivers.sim.base import SimulatedBase
from saras.drivers.sim.camera import CameraKind, simulated_tag_sensor
from saras.drivers.sim.lidar import SimulatedLidar
from saras.drivers.sim.physics import Vehicle
from saras.drivers.sim.scene import Scene
from saras.drivers.sim.settings import SimSettings


class SimulatedRobot:
    """`stream` gives the random stream of a name."""

    def __init__(
        self,
        vehicle: Vehicle,
        scene: Scene,
        robot: Robot,
        settings: SimSettings,
        camera: CameraKind,
        stream: Callable[[str], Generator],
    ) -> None:
        self.vehicle, solid = vehicle, vehicle.solid
        self.base = SimulatedBase(vehicle, settings.odometry, stream(f"{solid.name} odometry"))
        self.lidar = self.camera = None
        if robot.lidar.fitted:
            rng = stream(f"{solid.name} lidar")
            self.lidar = SimulatedLidar(scene, solid, robot.lidar, settings.lidar, rng)
        if robot.camera.fitted:
            rng = stream(f"{solid.name} camera")
            self.camera = simulated_tag_sensor(camera, scene, solid, robot, settings.camera, rng)

    def drivers(self) -> Drivers:
        return Drivers(
            base=only(self.base.odometry, self.base.drive),
            lidar=self.lidar and only(self.lidar.scan),
            tags=self.camera and only(self.camera.model, self.camera.view),
            start=self.vehicle.solid.pose,
        )


def only(*methods: Callable[..., object]) -> Any:
    """An object with just these methods, so that no driver has the truth as an attribute."""
    return SimpleNamespace(**{method.__name__: method for method in methods})
