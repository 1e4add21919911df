"""Leaves that bring the robot within arm's length of a place."""

from saras.behaviours.driving import Drive
from saras.behaviours.searching import Pick
from saras.geometry import Pose
from saras.navigation.motion import Motion
from saras.trees import Input, Status
from saras.units import Metres


class PickStance(Pick):
    """Pick the nearest pose with a clear, straight run to `distance` from a target."""

    target: Input[Pose]
    distance: Input[Metres]

    def step(self) -> Status:
        goal = self.search.stances().before(self.target, self.distance)
        return self._offer(goal, "there is no room to stand before the target")


class PickSpot(Pick):
    """Pick where to put something down from `distance` away: by a place, and out of the way."""

    by: Input[Pose]
    distance: Input[Metres]
    within: Input[Metres] = 0.25

    def step(self) -> Status:
        goal = self.search.stances().spot_beside(self.by, self.within, self.distance)
        return self._offer(goal, "there is no room to put anything down")


class PickElbowRoom(Pick):
    """Pick the roomiest place within a short step, to get out of a squeeze."""

    def step(self) -> Status:
        self.goal = self.search.stances().roomiest()
        return Status.SUCCESS


class ServoTo(Drive):
    """Face a target and creep to `distance` from it. The target is read afresh at every tick."""

    target: Input[Pose]
    distance: Input[Metres]

    def motion(self) -> Motion:
        from saras.navigation.manoeuvres.stances import servo  # checking a mission needs no planner

        return servo(self.navigator, lambda: self.target, self.distance)
