"""What Saras asks of a robot.

No call blocks. Each sensor returns its newest reading, or None before the first; a reading's stamp,
on the back end's clock, tells whether it is new and whether it is stale.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from saras.geometry import ORIGIN, Pose, Twist

if TYPE_CHECKING:
    from saras.navigation.grid import Grid
    from saras.navigation.scan import Scan
    from saras.perception.camera import CameraModel
    from saras.perception.observations import Frame, View


class Odometry(NamedTuple):
    """Dead reckoning, in a frame of the base's own choosing."""

    stamp: float
    pose: Pose


class Base(Protocol):
    """The wheels."""

    def odometry(self) -> Odometry | None: ...

    def drive(self, twist: Twist) -> None: ...


class Lidar(Protocol):
    def scan(self) -> Scan | None: ...


class Camera(Protocol):
    def model(self) -> CameraModel | None: ...

    def frame(self) -> Frame | None: ...


class TagSensor(Protocol):
    """A camera whose frames have been searched for tags."""

    def model(self) -> CameraModel | None: ...

    def view(self) -> View | None: ...


class OutsideSlam(Protocol):
    """Another program's pose and map, used in place of our own."""

    def pose(self) -> Odometry | None: ...

    def grid(self) -> Grid | None: ...


class BlindReport(NamedTuple):
    """A Blind bot's latest status. `odometry` is raw, and starts afresh when `boot` changes."""

    stamp: float
    boot: int
    number: int
    odometry: Pose
    moving: bool


class BlindLink(Protocol):
    """The Seeker's end of the link to one Blind bot."""

    def exchange(self) -> None:
        """Read what has arrived and send a heartbeat. Called once a tick, before the rest."""

    def report(self) -> BlindReport | None:
        """The latest status, or None while the link is down."""

    def place(self, pose: Pose, as_of: BlindReport) -> None:
        """Tell the Blind bot where on the map it was when it sent that report."""

    def follow(self, waypoints: Sequence[Pose]) -> None:
        """Replace the Blind bot's route. An empty one stops it."""


class TeamRadio(Protocol):
    """Broadcast to the rest of a team. A message arrives whole or not at all."""

    def send(self, data: bytes) -> None: ...

    def collect(self) -> list[bytes]:
        """The messages that have arrived since the last call."""


class Badge(NamedTuple):
    """Who a robot is in its team."""

    number: int = 0
    name: str = "seeker"
    role: str = "seeker"
    team_size: int = 1


@dataclass(frozen=True)
class Drivers:
    """One robot's hardware. `start` is its pose on the map when the run begins, and is Home.

    `capabilities` go straight to the leaves. `devices` are further drivers by name, for equipment.
    """

    base: Base
    lidar: Lidar | None = None
    tags: TagSensor | None = None
    links: Sequence[BlindLink] = ()
    slam: OutsideSlam | None = None
    start: Pose = ORIGIN
    capabilities: Sequence[object] = ()
    devices: Mapping[str, Any] = field(default_factory=dict)
    radio: TeamRadio | None = None
    badge: Badge = field(default_factory=Badge)


class Backend(Protocol):
    """A robot, real or simulated, and the clock that it lives by."""

    @property
    def drivers(self) -> Drivers: ...

    def now(self) -> float: ...

    def wait_until(self, time: float) -> None:
        """Sleep, or run the simulation, until the clock reads `time`."""

    def close(self) -> None: ...
