import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from saras.geometry import Mount, Pose, wrap
from saras.perception.camera import CameraModel
from saras.perception.locating import RIM, locate
from saras.perception.observations import Detection, View
from saras.perception.tag_body import TagBody

CAMERA = CameraModel(640, 480, CameraModel.pinhole(640, 480, 1.1).matrix, [-0.2, 0.05, 0, 0, 0])
LEVEL = Mount(x=0.05, z=0.155)
ASKEW = Mount(0.04, -0.02, 0.22, roll=0.03, pitch=0.15, yaw=-0.1)
CUBES = [TagBody.cube("tagStandard41h12", 0.052, 0.11, 0.155, 4, count) for count in (4, 8)]


def sight(tags, mount=LEVEL, body=CUBES[0]):
    return locate(View(3.0, tuple(tags)), CAMERA, mount, body)


@given(
    st.builds(Pose, st.floats(0.4, 2), st.floats(-0.12, 0.12), st.floats(-math.pi, math.pi)),
    st.sampled_from([LEVEL, ASKEW]),
    st.sampled_from(CUBES),
)
def test_exact_corners_give_the_exact_pose(photograph, pose, mount, body):
    tags = list(photograph(CAMERA, mount, body, pose))
    assume(all((abs(tag.corners - [320, 240]) < [320 - RIM, 240 - RIM]).all() for tag in tags))
    sighting = sight(tags, mount, body)
    assert sighting.pose.distance_to(pose) < 0.001
    assert abs(wrap(sighting.pose.theta - pose.theta)) < math.radians(0.3)
    assert (sighting.stamp, sighting.tags) == (3.0, tuple(tag.id for tag in tags))
    assert np.linalg.eigvalsh(sighting.covariance).min() > 0


def test_one_far_tag_is_ambiguous_and_two_are_not(photograph):
    assert sight(photograph(CAMERA, LEVEL, CUBES[0], Pose(2, 0, 0.25))).ambiguous
    assert not sight(photograph(CAMERA, LEVEL, CUBES[0], Pose(2, 0, 0.7))).ambiguous


@pytest.mark.parametrize("distance", [0.3, 0.6, 1.5])
def test_a_robot_that_rocks_by_a_degree_still_measures_well(photograph, distance):
    rocked = LEVEL._replace(roll=math.radians(1), pitch=math.radians(1))
    pose = Pose(distance, 0.02, 0.6)
    assert sight(photograph(CAMERA, rocked, CUBES[0], pose)).pose.distance_to(pose) < 0.01


def test_corners_that_fit_no_robot_on_the_floor_are_refused(photograph):
    one, other = photograph(CAMERA, LEVEL, CUBES[0], Pose(0.6, 0, 0.7))
    assert sight([one]) is not None
    assert sight([]) is None
    assert sight([Detection(99, one.corners)]) is None
    assert sight([one, one]) is None
    assert sight([Detection(one.id, np.roll(one.corners, 1, axis=0))]) is None
    assert sight([Detection(one.id, one.corners - (0, 150))]) is None
    assert sight([Detection(one.id, one.corners * np.nan)]) is None
    assert sight([Detection(one.id, other.corners), Detection(other.id, one.corners)]) is None


def test_eight_tags_face_eight_ways_and_fit_on_the_robot():
    mounts = CUBES[1].mounts.values()
    assert CUBES[1].ids == tuple(range(4, 12))
    assert sorted(round(math.degrees(m.yaw)) % 360 for m in mounts) == list(range(0, 360, 45))
    assert max(math.hypot(m.x, m.y, 0.11 / 2) for m in mounts) < 0.10
