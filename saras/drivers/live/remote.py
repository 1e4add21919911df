"""A robot that is reached through a middleware."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from saras.drivers.live.cameras import DeviceReader, RemoteCamera
from saras.drivers.live.inlet import Inlet
from saras.drivers.protocols import Drivers, Odometry
from saras.drivers.robot import Robot
from saras.drivers.tag_camera import TagCamera
from saras.geometry import Twist
from saras.navigation.scan import Scan
from saras.perception.camera import CameraModel
from saras.perception.observations import Frame

DISCOVERY = 3.0  # seconds to wait for each input's first message, before going on without it


class Bus(Protocol):
    """A middleware and its clock. Messages are delivered only during `wait_until`."""

    def now(self) -> float: ...

    def wait_until(self, time: float) -> None: ...

    def close(self) -> None: ...


@dataclass
class Inlets:
    """A robot's inputs. Those that it lacks are None."""

    odometry: Inlet[Odometry]
    lidar: Inlet[Scan] | None = None
    camera: Inlet[Frame] | None = None
    lens: Inlet[CameraModel] | None = None


class Outlet(NamedTuple):
    """The topic or channel that takes commands."""

    name: str
    send: Callable[[Twist], None]


class RemoteRobot:
    """A back end, and its own base and lidar. It closes the bus."""

    def __init__(self, bus: Bus, inlets: Inlets, wheels: Outlet, robot: Robot) -> None:
        self.bus, self.inlets, self.wheels = bus, inlets, wheels
        self._device: DeviceReader | None = None
        expected = [inlet for inlet in (inlets.odometry, inlets.lidar, inlets.camera) if inlet]
        wait_for(bus, lambda: all(inlet.latest() for inlet in expected), DISCOVERY)
        if robot.camera.device is not None and not (inlets.camera and inlets.camera.latest()):
            self._device = DeviceReader(robot.camera, bus.now)
            inlets.camera = self._device.inlet
        self.camera, tags = None, None
        if inlets.camera:
            self.camera = RemoteCamera(robot.camera, inlets.camera, inlets.lens)
            tags = TagCamera(self.camera, robot.blind.tags.family)
        self.drivers = Drivers(base=self, lidar=self if inlets.lidar else None, tags=tags)

    def now(self) -> float:
        return self.bus.now()

    def wait_until(self, time: float) -> None:
        self.bus.wait_until(time)

    def close(self) -> None:
        if self._device:
            self._device.close()
        self.bus.close()

    def odometry(self) -> Odometry | None:
        return self.inlets.odometry.latest()

    def drive(self, twist: Twist) -> None:
        self.wheels.send(twist)

    def scan(self) -> Scan | None:
        return self.inlets.lidar.latest() if self.inlets.lidar else None

    def faults(self) -> dict[str, str]:
        """What the middleware knows to be wrong, by input."""
        named = vars(self.inlets).items()
        return {name: inlet.fault for name, inlet in named if inlet and inlet.fault}


def wait_for(bus: Bus, ready: Callable[[], Any], seconds: float) -> bool:
    """Deliver messages until something is ready, or the time is up."""
    deadline = bus.now() + seconds
    while not ready():
        if bus.now() >= deadline:
            return False
        bus.wait_until(bus.now() + 0.02)
    return True
