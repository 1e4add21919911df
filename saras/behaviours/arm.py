"""Leaves that move the arm."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.geometry import Pose
from saras.navigation.kinematics import PITCHES, Grip, GripperPose
from saras.trees import Action, Input, Owns, Status, Uses
from saras.units import Metres, Seconds

if TYPE_CHECKING:
    from saras.capabilities.arm import Arm
    from saras.navigation.kinematics import Joints
    from saras.navigation.navigator import Navigator

SETTLING = 0.3  # seconds for which closing jaws must stand still to have met something
STILL = 0.0005


class ArmAction(Action, abstract=True):
    """A leaf that waits on the arm, and fails if the arm does not get there."""

    patience: Input[Seconds] = 30.0
    arm: Owns[Arm]

    def start(self) -> None:
        self._since = self.clock.now()

    def _until(self, done: bool) -> Status:
        if done:
            return Status.SUCCESS
        late = self.clock.now() - self._since >= self.patience
        return self.fail("the arm does not move") if late else Status.RUNNING

    def _move_to(self, joints: Joints) -> Status:
        self.arm.move(joints)
        return self._until(self.arm.is_at(joints))


class ReachTo(ArmAction):
    """Bring the gripper to a height over a place on the map. Fails if that is out of reach.

    With `may_tilt`, it leans from the grip's own pitch as far as it must.
    """

    place: Input[Pose]
    height: Input[Metres]
    grip: Input[Grip] = "above"
    may_tilt: Input[bool] = False
    navigator: Uses[Navigator]

    def start(self) -> None:
        super().start()
        x, y, _ = self.place.seen_from(self.navigator.pose)
        kinematics = self.arm.kinematics
        solve = kinematics.nearest_in_pitch if self.may_tilt else kinematics.inverse
        self._joints = solve(GripperPose(x, y, self.height, PITCHES[self.grip]))

    def step(self) -> Status:
        if self._joints is None:
            return self.fail("the place is out of the arm's reach")
        return self._move_to(self._joints)


class StowArm(ArmAction):
    """Fold the arm over the robot, ready to drive."""

    def step(self) -> Status:
        return self._move_to(self.arm.stowed)


class OpenGripper(ArmAction):
    """Open the jaws wide."""

    def step(self) -> Status:
        self.arm.open()
        return self._until(self.arm.is_open)


class CloseGripper(ArmAction):
    """Close the jaws. Fails if nothing is between them."""

    def start(self) -> None:
        super().start()
        self._opening, self._moved_at = self.arm.opening, self.clock.now()

    def step(self) -> Status:
        self.arm.close()
        if self.arm.is_shut:
            return self.fail("the gripper closed on nothing")
        if abs(self.arm.opening - self._opening) > STILL:
            self._opening, self._moved_at = self.arm.opening, self.clock.now()
        return self._until(not self.arm.is_open and self.clock.now() - self._moved_at >= SETTLING)
