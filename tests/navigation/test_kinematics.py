import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from saras.navigation.kinematics import PITCHES, GripperPose, Joints, Kinematics

ARM = Kinematics(0.08, 0.05, (0.056, 0.054, 0.054, 0.112), math.radians(130))


def test_at_zero_the_arm_points_straight_up():
    assert ARM.forward(Joints(0, 0, 0, 0)) == pytest.approx((0.08, 0, 0.326, -math.pi / 2))


def test_a_right_angle_at_the_shoulder_holds_the_arm_out_level():
    joints = Joints(math.pi / 2, math.pi / 2, 0, 0)
    assert ARM.forward(joints) == pytest.approx((0.08, 0.22, 0.106, 0))


@given(st.floats(-2, 2), st.floats(0.1, 1), st.floats(0.05, 1), st.floats(-0.1, 1))
def test_inverse_finds_the_joints_that_forward_was_given(base, shoulder, elbow, wrist):
    joints = Joints(base, shoulder, elbow, wrist)
    assert ARM.inverse(ARM.forward(joints)) == pytest.approx(joints, abs=1e-6)


@pytest.mark.parametrize(("grip", "reach"), [("above", 0.183), ("side", 0.261)])
def test_each_grip_reaches_so_far_and_no_further(grip, reach):
    assert ARM.inverse(GripperPose(reach, 0, 0.025, PITCHES[grip])) is not None
    assert ARM.inverse(GripperPose(reach + 0.001, 0, 0.025, PITCHES[grip])) is None


def test_a_pose_that_needs_a_joint_beyond_its_limit_is_refused():
    behind = GripperPose(-0.1, 0, 0.1, 0)
    assert ARM.inverse(behind) is None
    assert ARM._replace(limit=math.pi).inverse(behind) is not None


def test_the_gripper_tilts_to_reach_a_point_that_it_cannot_reach_upright():
    goal = GripperPose(0.175, 0, 0.08, PITCHES["above"])
    assert ARM.inverse(goal) is None
    reached = ARM.forward(ARM.nearest_in_pitch(goal))
    assert reached[:3] == pytest.approx(goal[:3])
    assert 0 < goal.pitch - reached.pitch < math.radians(30)
    assert ARM.nearest_in_pitch(goal._replace(x=0.4)) is None
