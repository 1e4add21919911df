"""A motion is a generator of velocities: one a tick, until the robot has arrived."""

from collections.abc import Generator
from typing import NamedTuple, Protocol

from saras.geometry import Pose, Twist

Motion = Generator[Twist, None, None]


class Stuck(Exception):
    """A motion cannot go on. The message says why, in words for the user."""


class Clock(Protocol):
    def now(self) -> float: ...


class Limits(NamedTuple):
    """A round base's size, and how fast it can go."""

    radius: float
    speed: float
    turn_rate: float
    acceleration: float
    turn_acceleration: float
    holonomic: bool = False


class StallWatch:
    """Notices when none of the watched robots has moved for a while."""

    PATIENCE = 4.0
    DISTANCE = 0.03
    ANGLE = 0.5

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._poses: tuple[Pose, ...] = ()
        self._since = clock.now()

    @property
    def hindered(self) -> bool:
        """Whether it has been long enough to try something else."""
        return self._clock.now() - self._since > self.PATIENCE / 4

    def stalled(self, *poses: Pose) -> bool:
        if not self._poses or any(map(self._moved, self._poses, poses)):
            self._poses, self._since = poses, self._clock.now()
        return self._clock.now() - self._since > self.PATIENCE

    def _moved(self, before: Pose, after: Pose) -> bool:
        turned = after.seen_from(before).theta
        return before.distance_to(after) > self.DISTANCE or abs(turned) > self.ANGLE
