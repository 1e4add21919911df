"""The other side of a middleware: what a robot's own drivers would do."""

from collections.abc import Callable
from typing import Protocol

from saras.drivers.live.remote import Bus
from saras.drivers.protocols import Odometry
from saras.geometry import Twist
from saras.navigation.scan import Scan
from saras.perception.camera import CameraModel
from saras.perception.observations import Frame


class Facade(Protocol):
    """Presents simulated robots as real ones. Stamps are in seconds since the start."""

    @property
    def bus(self) -> Bus: ...

    def add_base(self, namespace: str, obey: Callable[[Twist], None]) -> Callable[[Odometry], None]:
        """Pass a base's commands to `obey`. Returns the function that publishes its odometry."""

    def publish_time(self, elapsed: float, began: float) -> None:
        """Called before each step's readings. `began` is the start, on the bus's clock."""

    def publish_scan(self, scan: Scan) -> None: ...

    def publish_frame(self, frame: Frame, model: CameraModel) -> None: ...
