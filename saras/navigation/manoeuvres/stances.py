"""Working at arm's length: where to stand, how to close in, and where to put things down."""

import math
from collections.abc import Callable

import numpy as np

from saras.geometry import Floats, Pose, Twist, clamp
from saras.navigation.following import approach_speed, turn_rate
from saras.navigation.motion import Motion, StallWatch, Stuck
from saras.navigation.navigator import HEADING_TOLERANCE, MARGIN, Navigator
from saras.navigation.searching.lookouts import ELBOW_ROOM

RUN_UP = 0.10  # metres driven straight at the target, from the stance
ARM_ROOM = 0.05  # each side of the arm's line
WALL_GAP, GAP = 0.09, 0.07  # from the middle of what is put down to a wall, and to anything else
HUDDLE = 0.25  # how much lying by the rest counts, against lying by a wall
SERVO_SPEED = 0.12
SERVO_TOLERANCE = 0.004
SERVO_CONE = 0.3  # radians off the target beyond which the robot only turns

_BEARINGS = np.exp(1j * np.arange(48) * math.tau / 48)


class Stances:
    """Places from which to reach things, as the map stands now."""

    def __init__(self, navigator: Navigator) -> None:
        self._navigator, self._grid = navigator, navigator.localiser.grid
        self._travel = navigator.cost_map().distances_from(navigator.pose)

    def before(self, target: Pose, distance: float) -> Pose | None:
        """The nearest pose with a clear, straight run to that distance from the target."""
        navigator, radius = self._navigator, self._navigator.limits.radius
        others = [d for d in navigator.others() if target.distance_to(Pose(d.x, d.y)) > d.radius]
        along = np.arange(0.0, distance + RUN_UP + 0.005, 0.01)
        rays = complex(target.x, target.y) + np.outer(_BEARINGS, along)
        points = np.stack((rays.real, rays.imag), axis=2)
        room = navigator.cost_map_for(radius, others).clearance_at(points).reshape(rays.shape)
        for_the_body = room[:, along >= distance - 0.005].min(axis=1) - radius
        clear = (for_the_body >= MARGIN) & (room.min(axis=1) >= ARM_ROOM)
        cells = self._grid.cells_of(points[:, -1]).clip(0, np.array(self._travel.shape) - 1)
        costs = self._travel[tuple(cells.T)] + 10.0 * np.maximum(ELBOW_ROOM - for_the_body, 0.0)
        costs[~clear] = np.inf
        if not np.isfinite(costs).any():
            return None
        return Pose(*points[costs.argmin(), -1].tolist()).facing(target)

    def spot_beside(self, place: Pose, within: float, distance: float) -> Pose | None:
        """Where to put something down: near a place and not on it, by a wall and by the rest."""
        navigator, radius = self._navigator, self._navigator.limits.radius
        points = _rings(place, radius + MARGIN + GAP, within)
        walls = navigator.cost_map_for(radius, ())
        to_wall = walls.clearance_at(points)
        to_others = np.full(len(points), 2 * within)
        for x, y, size in navigator.others():
            to_others = np.minimum(to_others, Pose(x, y).distances_to(points) - size)
        this_side = walls.clearance_at((points + place[:2]) / 2) >= WALL_GAP
        free = this_side & (to_wall >= WALL_GAP) & (to_others >= GAP)
        best_first = points[free][np.argsort((to_wall + HUDDLE * to_others)[free])]
        spots = (Pose(*point) for point in best_first.tolist())
        return next((spot for spot in spots if self.before(spot, distance)), None)

    def roomiest(self) -> Pose:
        """The place farthest from any obstacle, of those that the robot's own body covers."""
        here = self._navigator.pose
        points = _rings(here, 0.0, self._navigator.limits.radius)
        return Pose(*points[self._navigator.cost_map().clearance_at(points).argmax()].tolist())


def _rings(centre: Pose, inner: float, outer: float) -> Floats:
    rings = np.outer(np.arange(inner, outer + 1e-9, 0.025), _BEARINGS).ravel()
    return centre.place(np.column_stack((rings.real, rings.imag)))


def servo(navigator: Navigator, target: Callable[[], Pose], distance: float) -> Motion:
    """Face a target whose place is being refined, and creep to that distance from it."""
    watch, limits = StallWatch(navigator.clock), navigator.limits
    while True:
        pose, goal = navigator.pose, target()
        bearing, gap = pose.bearing_to(goal), pose.distance_to(goal) - distance
        if abs(gap) <= SERVO_TOLERANCE and abs(bearing) <= HEADING_TOLERANCE:
            return
        if navigator.lost:
            raise Stuck("the robot does not know where it is")
        if watch.stalled(pose):
            raise Stuck("something blocks the way to the target")
        speed = clamp(math.copysign(approach_speed(abs(gap), limits), gap), SERVO_SPEED)
        yield Twist(speed * max(0.0, 1.0 - abs(bearing) / SERVO_CONE), turn_rate(bearing, limits))
