"""Which sensors are working, and whether the wheels are."""

import math
from typing import Literal

from saras.navigation.motion import Clock

Sensor = Literal["odometry", "lidar", "camera"]
STALE = 0.6  # seconds


class Health:
    """The time of each sensor's latest usable reading, and of commands that moved nothing."""

    def __init__(self, clock: Clock, *, lidar: bool = True, camera: bool = True) -> None:
        fitted: dict[Sensor, bool] = {"odometry": True, "lidar": lidar, "camera": camera}
        self._clock = clock
        self._stamps = {sensor: -math.inf for sensor in fitted if fitted[sensor]}
        self.ignored_for = 0.0  # seconds of driving since odometry last showed the robot moving
        self._noted_at = clock.now()

    def is_news(self, sensor: Sensor, stamp: float) -> bool:
        """Note a usable reading. False if it has been noted before."""
        if stamp <= self._stamps[sensor]:
            return False
        self._stamps[sensor] = stamp
        return True

    def note_wheels(self, *, driven: bool, moving: bool) -> None:
        before, self._noted_at = self._noted_at, self._clock.now()
        if moving:
            self.ignored_for = 0.0
        elif driven:
            self.ignored_for += min(self._noted_at - before, STALE)  # a pause does not count

    def working(self, sensor: Sensor) -> bool:
        return self._clock.now() - self._stamps.get(sensor, -math.inf) <= STALE

    def silent(self) -> list[Sensor]:
        """Those of the robot's sensors that are not working."""
        return [sensor for sensor in self._stamps if not self.working(sensor)]

    @property
    def fit_to_move(self) -> bool:
        return self.silent() in ([], ["camera"])
