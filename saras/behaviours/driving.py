"""Leaves that move the robot."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from saras.geometry import Pose
from saras.navigation.motion import Motion, Stuck
from saras.trees import Action, Condition, Input, Owns, Status, Uses
from saras.units import Metres, Radians, RadiansPerSecond

if TYPE_CHECKING:
    from saras.capabilities.wheels import Wheels
    from saras.navigation.navigator import Navigator


class Drive(Action, abstract=True):
    """A leaf that carries out one motion: a velocity a tick, until it ends or is stuck."""

    wheels: Owns[Wheels]
    navigator: Uses[Navigator]

    def motion(self) -> Motion:
        raise NotImplementedError

    def start(self) -> None:
        self._motion = self.motion()

    def step(self) -> Status:
        try:
            self.wheels.drive(next(self._motion))
        except StopIteration:
            return Status.SUCCESS
        except Stuck as stuck:
            return self.fail(str(stuck))
        return Status.RUNNING

    def halt(self) -> None:
        self._motion.close()


class GoTo(Drive):
    """Drive to a goal, replanning as the map changes. Fails if no route exists.

    With `face`, it ends turned to the goal's heading.
    """

    goal: Input[Pose]
    tolerance: Input[Metres] = 0.05
    face: Input[bool] = False

    def motion(self) -> Motion:
        goal = self.goal
        yield from self.navigator.go_to(goal, self.tolerance)
        if self.face:
            yield from self.navigator.turn_to(lambda: goal.theta)


class GoStraightTo(Drive):
    """Drive to a goal in a straight line, with no planning. Fails if the way is blocked."""

    goal: Input[Pose]
    tolerance: Input[Metres] = 0.01

    def motion(self) -> Motion:
        return self.navigator.go_straight_to(self.goal, self.tolerance)


class GoHome(Drive):
    """Drive to where the run began."""

    tolerance: Input[Metres] = 0.05

    def motion(self) -> Motion:
        return self.navigator.go_to(self.navigator.home, self.tolerance)


class Turn(Drive):
    """Turn on the spot, anticlockwise if the angle is positive."""

    angle: Input[Radians]
    rate: Input[RadiansPerSecond] = 1.5

    def motion(self) -> Motion:
        return self.navigator.turn_by(self.angle, self.rate)


class LookAround(Drive):
    """Turn a full circle, slowly enough for the camera to read tags."""

    rate: Input[RadiansPerSecond] = 0.6

    def motion(self) -> Motion:
        return self.navigator.turn_by(math.tau, self.rate)


class DriveStraight(Drive):
    """Drive straight ahead, or back if the distance is negative. Fails if the way is blocked."""

    distance: Input[Metres]

    def motion(self) -> Motion:
        return self.navigator.drive_by(self.distance)


class Relocalise(Drive):
    """Roam until the robot knows where it is on the map. Succeeds at once if it is not lost."""

    def motion(self) -> Motion:
        from saras.navigation.manoeuvres.roaming import roam  # checking a mission needs no planner

        return roam(self.navigator)


class RouteKnown(Condition):
    """Whether the map shows a way to the goal, were no other robot in it."""

    goal: Input[Pose]
    tolerance: Input[Metres] = 0.1
    navigator: Uses[Navigator]

    def check(self) -> bool:
        known = self.navigator.maps_a_way_to(self.goal, self.tolerance)
        return known or self.deny("no mapped route leads to the goal")
