"""Leaves for robots that can move one way while they face another."""

from saras.behaviours.driving import Drive
from saras.geometry import Pose
from saras.navigation.following import turn_rate
from saras.navigation.manoeuvres.potential_field import Field, descend
from saras.navigation.motion import Motion
from saras.trees import Input
from saras.units import Metres


class GoWatching(Drive):
    """Go to a goal by a planned route, and end facing a target.

    A holonomic robot faces it all the way. Teammates that leave no way round are expected to yield.
    """

    goal: Input[Pose]
    target: Input[Pose]
    tolerance: Input[Metres] = 0.22

    def motion(self) -> Motion:
        navigator, target = self.navigator, self.target
        for twist in navigator.go_to(self.goal, self.tolerance, others_yield=True):
            watching = turn_rate(navigator.pose.bearing_to(target), navigator.limits)
            yield twist._replace(angular=watching) if navigator.limits.holonomic else twist
        yield from navigator.turn_to(lambda: navigator.pose.facing(target).theta)


class FollowField(Drive):
    """Be drawn to a goal and repelled by teammates and the nearest obstacle, with no planning.

    It ends facing the goal, and fails if it stops getting nearer. With no goal it is only repelled,
    and runs for ever. The robot must be holonomic.
    """

    goal: Input[Pose | None] = None
    tolerance: Input[Metres] = 0.6
    field: Input[Field] = Field()

    def motion(self) -> Motion:
        navigator, goal = self.navigator, self.goal
        yield from descend(navigator, self.field, goal, self.tolerance)
        if goal:
            yield from navigator.turn_to(lambda: navigator.pose.facing(goal).theta)
