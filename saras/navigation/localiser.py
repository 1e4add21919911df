"""Where the robot is: SLAM's latest fix, carried forward by odometry."""

import bisect
from collections import deque
from collections.abc import Sequence

from saras.geometry import ORIGIN, STOP, Disc, Floats, Pose, Twist
from saras.navigation.grid import Grid
from saras.navigation.scan import Scan
from saras.navigation.slam import Slam
from saras.navigation.slam.surface_map import SurfaceMap

REMEMBERED_READINGS = 50


class Localiser:
    """The pose at any recent moment, and the map that it refers to."""

    def __init__(self, slam: Slam) -> None:
        self.pose = slam.pose
        self.velocity = STOP
        self.scan: Scan | None = None
        self.ignored: Sequence[Disc] = ()  # in that scan
        self.revision = 0  # rises whenever the map may have changed
        self._slam = slam
        self._outside_grid: Grid | None = None
        self._adopted_at: float | None = None
        self._map_from_odometry = slam.pose
        self._stamps: deque[float] = deque(maxlen=REMEMBERED_READINGS)
        self._odometry: deque[Pose] = deque(maxlen=REMEMBERED_READINGS)

    @property
    def grid(self) -> Grid:
        return self._outside_grid or self._slam.grid

    @property
    def lost(self) -> bool:
        return self._slam.lost

    @property
    def sketch(self) -> SurfaceMap | None:
        return self._slam.sketch

    @property
    def odometry(self) -> Pose:
        return self._odometry[-1] if self._odometry else ORIGIN

    def surface(self) -> Floats | None:
        """Where in their cells the obstacles lie, if the map is our own."""
        return None if self._outside_grid else self._slam.surface()

    def move(self, stamp: float, odometry: Pose) -> None:
        if not self._stamps:
            self._map_from_odometry = self.pose @ odometry.inverse()
        elif stamp <= self._stamps[-1]:
            return
        else:
            step, seconds = odometry.seen_from(self.odometry), stamp - self._stamps[-1]
            self.velocity = Twist(step.x / seconds, step.theta / seconds, step.y / seconds)
        self._stamps.append(stamp)
        self._odometry.append(odometry)
        self.pose = self._map_from_odometry @ odometry

    def correct(self, scan: Scan, others: Sequence[Disc]) -> None:
        """Match and map a scan, leaving out the other robots."""
        self.scan, self.ignored = scan, others
        self.fix(scan.stamp, self._slam.update(scan, self.odometry_at(scan.stamp), others))

    def add(self, scan: Scan, pose: Pose, others: Sequence[Disc]) -> None:
        """Map a teammate's scan, leaving out the other robots."""
        self._slam.add(scan, pose, others)
        self.revision += 1

    def adopt(self, scan: Scan, stamp: float, pose: Pose, grid: Grid) -> None:
        """Take another program's fix and map in place of our own."""
        self.scan = scan
        self.use_map(grid)
        if stamp != self._adopted_at:  # a robot at rest is given the same old fix again and again
            self._adopted_at = stamp
            self.fix(stamp, pose)

    def use_map(self, grid: Grid) -> None:
        """Plan on a map that is made by other means. Call it again whenever that map changes."""
        self._outside_grid = grid
        self.revision += 1

    def erase(self, disc: Disc) -> None:
        """Take a robot off the map: it was mapped before it was recognised."""
        if self._slam.erase(disc):
            self.revision += 1

    def pose_at(self, stamp: float) -> Pose:
        return self._map_from_odometry @ self.odometry_at(stamp)

    def odometry_at(self, stamp: float) -> Pose:
        after = bisect.bisect_left(self._stamps, stamp)
        if after == len(self._stamps):
            return self.odometry
        if after == 0 or self._stamps[after] == stamp:
            return self._odometry[after]
        start, end = self._stamps[after - 1], self._stamps[after]
        share = (stamp - start) / (end - start)
        step = self._odometry[after].seen_from(self._odometry[after - 1])
        return self._odometry[after - 1] @ Pose(share * step.x, share * step.y, share * step.theta)

    def turn_rate_at(self, stamp: float) -> float:
        after = bisect.bisect_left(self._stamps, stamp)
        if after in (0, len(self._stamps)):
            return self.velocity.angular
        step = self._odometry[after].seen_from(self._odometry[after - 1])
        return step.theta / (self._stamps[after] - self._stamps[after - 1])

    def fix(self, stamp: float, pose: Pose) -> None:
        """Take it that the robot was at this pose at that recent moment."""
        self._map_from_odometry = pose @ self.odometry_at(stamp).inverse()
        self.pose = self._map_from_odometry @ self.odometry
        self.revision += 1
