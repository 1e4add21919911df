"""Getting from here to there: plans on the live map, turned into motions."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from saras.geometry import Disc, Floats, Pose, Twist, clamp, wrap
from saras.navigation.following import Follower, Path, approach_speed, turn_rate
from saras.navigation.grid import Grid
from saras.navigation.localiser import Localiser
from saras.navigation.motion import Clock, Limits, Motion, StallWatch, Stuck
from saras.navigation.planning import CostMap

MARGIN = 0.03  # the least gap that a plan leaves between a robot and an obstacle
REPLAN_PERIOD = 1.0
HEADING_TOLERANCE = 0.06
FARTHEST_UNMAPPED_GOAL = 50.0


class Navigator:
    """Plans and drives for one robot. `others` gives the robots that are kept off the map."""

    def __init__(
        self,
        localiser: Localiser,
        limits: Limits,
        clock: Clock,
        others: Callable[[], Sequence[Disc]] = tuple,
    ) -> None:
        self.localiser = localiser
        self.limits = limits
        self.clock = clock
        self.others = others
        self.home = localiser.pose
        self.paths: tuple[Path, ...] = ()  # being followed now, for the display
        self._cost_map: tuple[int, CostMap] | None = None

    @property
    def pose(self) -> Pose:
        return self.localiser.pose

    @property
    def lost(self) -> bool:
        return self.localiser.lost

    def cost_map(self) -> CostMap:
        """The known space in which this robot fits."""
        if self._cost_map is None or self._cost_map[0] != self.localiser.revision:
            fresh = self.cost_map_for(self.limits.radius, self.others())
            self._cost_map = self.localiser.revision, fresh
        return self._cost_map[1]

    def cost_map_for(
        self, radius: float, discs: Sequence[Disc], grid: Grid | None = None
    ) -> CostMap:
        grid, surface = grid or self.localiser.grid, self.localiser.surface()
        return CostMap(grid, radius + MARGIN, discs=discs, surface=surface)

    def maps_a_way_to(self, goal: Pose, tolerance: float) -> bool:
        """Whether a mapped route exists, were no other robot in the way."""
        open_floor = self.cost_map_for(self.limits.radius, ())
        return open_floor.plan(self.pose, goal, tolerance=tolerance) is not None

    def known_route(self, goal: Pose, tolerance: float = 0.0) -> Floats | None:
        return self.cost_map().plan(self.pose, goal, tolerance=tolerance)

    def go_to(self, goal: Pose, tolerance: float, *, others_yield: bool = False) -> Motion:
        """Drive to within the tolerance, through unmapped space if no mapped route exists.

        If `others_yield`, a mapped route that only robots block is taken all the same.
        """
        watch = StallWatch(self.clock)
        follower, planned_at = None, -math.inf
        try:
            while self.pose.distance_to(goal) > tolerance:
                if self.lost:
                    raise Stuck("the robot does not know where it is")
                if watch.stalled(self.pose):
                    raise Stuck(f"something blocks the way to {_place(goal)}")
                if follower is None or self.clock.now() - planned_at >= REPLAN_PERIOD:
                    follower = Follower(self._plan(goal, tolerance, others_yield), self.limits)
                    planned_at, self.paths = self.clock.now(), (follower.path,)
                yield follower.steer(self.pose, closely=watch.hindered)
        finally:
            self.paths = ()

    def go_straight_to(self, goal: Pose, tolerance: float) -> Motion:
        """Hold to the line from here to the goal, until it is that near or has been passed."""
        watch = StallWatch(self.clock)
        follower = Follower(Path(np.array([self.pose[:2], goal[:2]])), self.limits)
        self.paths = (follower.path,)
        try:
            while follower.remaining > tolerance:
                if self.lost:
                    raise Stuck("the robot does not know where it is")
                if watch.stalled(self.pose):
                    raise Stuck(f"something blocks the way to {_place(goal)}")
                yield follower.steer(self.pose)
        finally:
            self.paths = ()

    def turn_to(self, heading: Callable[[], float]) -> Motion:
        watch = StallWatch(self.clock)
        while abs(error := wrap(heading() - self.pose.theta)) > HEADING_TOLERANCE:
            if watch.stalled(self.pose):
                raise Stuck("the robot does not turn")
            yield Twist(0.0, turn_rate(error, self.limits))

    def turn_by(self, angle: float, rate: float) -> Motion:
        watch, heading = StallWatch(self.clock), self.localiser.odometry.theta
        while abs(angle) > HEADING_TOLERANCE:
            if watch.stalled(self.localiser.odometry):
                raise Stuck("the robot does not turn")
            yield Twist(0.0, clamp(turn_rate(angle, self.limits), abs(rate)))
            angle -= wrap(self.localiser.odometry.theta - heading)
            heading = self.localiser.odometry.theta

    def drive_by(self, distance: float) -> Motion:
        """Straight ahead, or back if the distance is negative."""
        watch, start = StallWatch(self.clock), self.localiser.odometry
        while (left := abs(distance) - start.distance_to(self.localiser.odometry)) > 0.01:
            if watch.stalled(self.localiser.odometry):
                raise Stuck("something blocks the way")
            yield Twist(math.copysign(approach_speed(left, self.limits), distance), 0.0)

    def _plan(self, goal: Pose, tolerance: float, others_yield: bool) -> Path:
        # Aim well inside the tolerance, so that the path's end always counts as arriving.
        route = self.known_route(goal, tolerance / 2)
        if route is None and others_yield:
            open_floor = self.cost_map_for(self.limits.radius, ())
            route = open_floor.plan(self.pose, goal, tolerance=tolerance / 2)
        if route is None:
            grid = hopeful(self.localiser.grid, goal)
            cost_map = self.cost_map_for(self.limits.radius, self.others(), grid)
            route = cost_map.plan(self.pose, goal, tolerance=tolerance / 2)
        if route is None:
            raise Stuck(f"no route leads to {_place(goal)}")
        return Path(route)


def _place(pose: Pose) -> str:
    return f"({pose.x:.2f}, {pose.y:.2f})"


def hopeful(grid: Grid, goal: Pose) -> Grid:
    """The grid with all that is unmapped taken for floor, out to the goal and round the edge."""
    cell = grid.cells_of(np.array(goal[:2]))
    border, farthest = round(0.5 / grid.resolution), round(FARTHEST_UNMAPPED_GOAL / grid.resolution)
    before = np.clip(-cell, 0, farthest) + border
    after = np.clip(cell - grid.log_odds.shape, 0, farthest) + border
    corner = Pose(-float(before[1]) * grid.resolution, -float(before[0]) * grid.resolution)
    padded = np.pad(grid.log_odds, np.column_stack((before, after)))
    padded[padded == 0] = -1.0
    return Grid(padded, grid.resolution, grid.origin @ corner)
