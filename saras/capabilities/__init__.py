"""What a leaf may ask of the robot, with `Uses[...]` or `Owns[...]`.

A leaf is given the robot's capability of the same name. Each protocol lists what is promised of it,
and loads none of the machinery behind it, so checking a mission stays quick. The modules of this
package are private.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Protocol

from saras.geometry import Pose, Twist
from saras.navigation.marks import Mark
from saras.navigation.motion import Motion, Stuck

if TYPE_CHECKING:
    from saras.capabilities.health import Health as _Health
    from saras.capabilities.health import Sensor
    from saras.capabilities.sensors import Sensors as _Sensors
    from saras.capabilities.team import Team as _Team
    from saras.capabilities.team import Teammate
    from saras.capabilities.wheels import Wheels as _Wheels
    from saras.navigation.grid import Grid
    from saras.navigation.navigator import Navigator as _Navigator
    from saras.navigation.scan import Scan
    from saras.perception.observations import View

__all__ = ["Health", "Mark", "Motion", "Navigator", "Sensors", "Stuck", "Team", "Wheels"]


class Wheels(Protocol):
    """The robot's drive, behind its collision guard. A leaf must own it."""

    def drive(self, twist: Twist) -> None:
        """Hold this velocity until the leaf gives another, ends or is halted."""


class Navigator(Protocol):
    """Where the robot is on the map, and motions that take it elsewhere."""

    @property
    def pose(self) -> Pose: ...

    @property
    def home(self) -> Pose: ...

    @property
    def lost(self) -> bool: ...

    def maps_a_way_to(self, goal: Pose, tolerance: float) -> bool: ...

    def go_to(self, goal: Pose, tolerance: float) -> Motion: ...

    def go_straight_to(self, goal: Pose, tolerance: float) -> Motion: ...

    def drive_by(self, distance: float) -> Motion: ...

    def turn_to(self, heading: Callable[[], float]) -> Motion: ...

    def turn_by(self, angle: float, rate: float) -> Motion: ...


class Sensors(Protocol):
    """The latest readings, or None before the first, and the map."""

    def scan(self) -> Scan | None: ...

    def view(self) -> View | None: ...

    def grid(self) -> Grid: ...


class Health(Protocol):
    """Whether the odometry, the lidar and the camera give fresh readings."""

    def working(self, sensor: Sensor) -> bool: ...

    def silent(self) -> Sequence[Sensor]: ...


class Team(Protocol):
    """The other robots, as this one knows them from their messages."""

    @property
    def mates(self) -> Sequence[Teammate]: ...

    def post(self, topic: str, value: object) -> None: ...

    def send(self, topic: str, value: object) -> None: ...

    def received(self, topic: str) -> Sequence[tuple[int, Any]]: ...


if TYPE_CHECKING:  # mypy holds the robot's own classes to the promises

    def _kept(
        own: tuple[_Wheels, _Navigator, _Sensors, _Health, _Team],
    ) -> tuple[Wheels, Navigator, Sensors, Health, Team]:
        return own
