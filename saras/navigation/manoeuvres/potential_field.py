"""A holonomic robot as a unit mass in a potential field, with viscous damping.

The forces are those of Mostafiz, Shah, Jain and Askari's swarm. Vectors are complex, x + iy.
Nothing here plans, so a robot can come to rest in a hollow of the field, short of its goal.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from saras.geometry import ORIGIN, Pose, Twist, shortened
from saras.navigation.following import turn_rate
from saras.navigation.motion import Motion, Stuck

if TYPE_CHECKING:
    from saras.navigation.navigator import Navigator

PATIENCE = 2.0  # seconds in which a robot must come nearer to its goal
PROGRESS = 0.15  # by this many metres
_LONGEST_STEP = 0.2  # seconds; after a longer wait the forces are not to be trusted for all of it


class Field(NamedTuple):
    """Gains, and the distances beyond which a repulsion vanishes and the attraction grows no more.

    Unbounded, the pull of a far goal would outweigh any wall.
    """

    attraction: float = 2.0
    attraction_range: float = 1.0
    robot_repulsion: float = 1.0
    robot_range: float = 3.0
    obstacle_repulsion: float = 0.25
    obstacle_range: float = 0.7
    damping: float = 3.0

    def force(
        self, goal: complex, robots: Iterable[complex], obstacle: complex, velocity: complex
    ) -> complex:
        """On a robot at the origin."""
        pull = shortened(goal, self.attraction_range)
        return (
            self.attraction * pull * abs(pull) ** 2
            + sum(_repulsion(robot, self.robot_repulsion, self.robot_range) for robot in robots)
            + _repulsion(obstacle, self.obstacle_repulsion, self.obstacle_range)
            - self.damping * velocity
        )


def _repulsion(source: complex, gain: float, reach: float) -> complex:
    distance = abs(source)
    if not 0 < distance < reach:
        return 0j
    return gain * (1 / distance - 1 / reach) * -source / distance**3


def descend(navigator: Navigator, field: Field, goal: Pose | None, tolerance: float) -> Motion:
    """Move with the field until near the goal, facing it. With no goal, only be repelled."""
    limits, clock = navigator.limits, navigator.clock
    if not limits.holonomic:
        raise Stuck("only a holonomic robot can follow a field")
    velocity = navigator.localiser.velocity.course * cmath.rect(1.0, navigator.pose.theta)
    nearest, nearest_at, then = math.inf, clock.now(), clock.now()
    while goal is None or (left := navigator.pose.distance_to(goal)) > tolerance:
        pose, now = navigator.pose, clock.now()
        if goal is None or left < nearest - PROGRESS:
            nearest, nearest_at = left if goal else math.inf, now
        elif now - nearest_at > PATIENCE:
            raise Stuck(f"the field leads no nearer to ({goal.x:.2f}, {goal.y:.2f})")
        here, aim = complex(pose.x, pose.y), goal or pose
        robots = (complex(x, y) - here for x, y, _ in navigator.others())
        force = field.force(
            complex(aim.x, aim.y) - here, robots, _nearest_obstacle(navigator), velocity
        )
        velocity = shortened(velocity + force * min(now - then, _LONGEST_STEP), limits.speed)
        turning, then = turn_rate(pose.bearing_to(goal), limits) if goal else 0.0, now
        yield Twist.along(velocity * cmath.rect(1.0, -pose.theta), turning)


def _nearest_obstacle(navigator: Navigator) -> complex:
    """From the robot to the nearest return of its latest scan, along the map's axes."""
    scan, pose = navigator.localiser.scan, navigator.pose
    if scan is None:
        return 0j
    nearest = scan.points[ORIGIN.distances_to(scan.points).argmin()]
    x, y, _ = navigator.localiser.pose_at(scan.stamp) @ Pose(*nearest.tolist())
    return complex(x - pose.x, y - pose.y)
