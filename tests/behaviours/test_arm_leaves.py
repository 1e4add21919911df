import pytest

from saras import Status
from saras.capabilities.arm import Arm
from saras.drivers.devices import STOWED, ArmState
from saras.drivers.robot import ArmSpec
from saras.geometry import Pose, clamp
from saras.navigation.kinematics import PITCHES, Joints
from saras.testing import mock

NAVIGATOR = mock("Navigator", pose=Pose(1.0, 2.0, 1.5707963))


class Servos:
    """Joints that arrive at once, and jaws that close on something so wide."""

    def __init__(self, between=0.0, opening=0.085):
        self.now, self.between = ArmState(Joints(0, 0, 0, 0), opening), between

    def state(self):
        return self.now

    def move(self, goal):
        opening = self.now.opening + clamp(goal.opening - self.now.opening, 0.01)
        self.now = ArmState(goal.joints, max(opening, self.between))


@pytest.fixture
def perform(leaf_trial):
    def performed(leaf, servos, **inputs):
        arm = Arm(servos, ArmSpec())
        trial = leaf_trial(leaf, arm, NAVIGATOR, **inputs)
        while trial.tick() is Status.RUNNING:
            arm.act()
        return trial, arm

    return performed


@pytest.mark.parametrize(("grip", "ahead"), [("above", 0.17), ("side", 0.245)])
def test_reach_to_brings_the_gripper_to_a_place_on_the_map(perform, grip, ahead):
    servos = Servos()
    trial, arm = perform("reach_to", servos, place=Pose(0.99, 2 + ahead), height=0.025, grip=grip)
    assert trial.status is Status.SUCCESS
    reached = arm.kinematics.forward(servos.now.joints)
    assert reached == pytest.approx((ahead, 0.01, 0.025, PITCHES[grip]), abs=1e-6)


def test_reach_to_refuses_what_is_out_of_reach_unless_tilting_will_do(perform):
    inputs = {"place": Pose(1.0, 2.2), "height": 0.025}
    trial, _ = perform("reach_to", Servos(), **inputs)
    trial.assert_outcome("failure", "out of the arm's reach")
    assert not trial.commands
    assert perform("reach_to", Servos(), may_tilt=True, **inputs)[0].status is Status.SUCCESS


def test_stow_arm_folds_a_block_within_the_robots_outline(perform):
    servos = Servos()
    _, arm = perform("stow_arm", servos)
    assert servos.now.joints == STOWED
    assert abs(arm.kinematics.forward(STOWED).x) + 0.036 < 0.10


def test_open_gripper_waits_for_the_jaws(perform):
    servos = Servos(opening=0.0)
    assert perform("open_gripper", servos)[0].status is Status.SUCCESS
    assert servos.now.opening > 0.08


def test_close_gripper_tells_a_block_from_nothing(perform):
    assert perform("close_gripper", Servos(between=0.05))[0].status is Status.SUCCESS
    perform("close_gripper", Servos())[0].assert_outcome("failure", "closed on nothing")


@pytest.mark.parametrize("leaf", ["stow_arm", "close_gripper"])
def test_an_arm_that_does_not_move_fails_the_leaf(leaf_trial, leaf):
    trial = leaf_trial(leaf, Arm(Servos(), ArmSpec()), patience=2)
    trial.run()
    trial.assert_outcome("failure", "the arm does not move")


def test_a_halt_stops_the_joints_and_keeps_the_grip(leaf_trial):
    servos = Servos(between=0.05)
    arm = Arm(servos, ArmSpec())
    arm.handle().close()
    trial = leaf_trial("stow_arm", arm)
    trial.tick()
    trial.halt()
    for _ in range(5):
        arm.act()
    assert servos.now == ((0, 0, 0, 0), 0.05)
