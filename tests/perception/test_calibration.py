import math

import numpy as np
import pytest

from saras.files import InputError
from saras.geometry import Mount, Pose, wrap
from saras.perception.calibration import Sample, calibrate
from saras.perception.camera import CameraModel
from saras.perception.observations import Detection
from saras.perception.tag_body import TagBody

CAMERA = CameraModel(640, 480, CameraModel.pinhole(640, 480, 1.1).matrix, [0.15, -0.2, 0, 0, 0])
ROUGH, TRUE = Mount(x=0.05, z=0.155), Mount(0.08, -0.02, 0.155, 0.03, 0.2, -0.1)
DRAWN = TagBody.cube("tagStandard41h12", 0.052, 0.11, 0.155)
# The cube was put on off centre and askew, with two of its tags swapped.
BUILT = TagBody(
    DRAWN.family,
    DRAWN.size,
    {
        tag: mount._replace(x=mount.x + 0.01, z=0.13, yaw=mount.yaw + 0.06)
        for tag, mount in zip((0, 3, 2, 1), DRAWN.mounts.values(), strict=True)
    },
)


@pytest.fixture
def samples(photograph):
    def samples(count, wrong=0, placing=0.0, headings=(-math.pi, math.pi), seed=0):
        rng, made, spoilt = np.random.default_rng(seed), [], []
        for number in range(count):
            pose = Pose(rng.uniform(0.35, 0.9), rng.uniform(-0.2, 0.1), rng.uniform(*headings))
            noted = pose @ Pose(*rng.normal(0, placing, 3) * (1, 1, 5))
            if number < wrong:
                noted @= Pose(*rng.choice([-1, 1], 3) * rng.uniform(0.08, 0.3, 3) * (1, 1, 5))
            for tag in photograph(CAMERA, TRUE, BUILT, pose):
                made.append(Sample(noted, Detection(tag.id, rng.normal(tag.corners, 0.2))))
                spoilt.append(number < wrong)
        return made, np.array(spoilt)

    return samples


def worst_errors(found):
    pairs = [(found.camera, TRUE), *((found.tags[tag], BUILT.mounts[tag]) for tag in BUILT.ids)]
    errors = np.array([np.subtract(*pair) for pair in pairs])
    return np.abs(errors[:, :3]).max(), math.degrees(np.abs(wrap(errors[:, 3:])).max())


@pytest.mark.parametrize("seed", range(3))
def test_the_mounts_are_found_though_a_quarter_of_the_poses_are_wrong(samples, seed):
    made, spoilt = samples(40, wrong=10, seed=seed)
    found = calibrate(made, CAMERA, ROUGH, DRAWN)
    metres, degrees = worst_errors(found)
    assert metres < 0.001
    assert degrees < 0.5
    assert np.array_equal(found.used, ~spoilt)


def test_robots_placed_by_hand_give_mounts_within_the_stated_doubt(samples):
    found = calibrate(samples(40, wrong=6, placing=0.002)[0], CAMERA, ROUGH, DRAWN)
    metres, degrees = worst_errors(found)
    assert metres < 3 * found.doubt < 0.015
    assert degrees < 3


def test_a_tag_that_was_never_seen_is_left_out(samples):
    found = calibrate(samples(20, headings=(2.4, 3.9))[0], CAMERA, ROUGH, DRAWN)
    assert 0 in found.tags
    assert 2 not in found.tags


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"count": 1}, "no tag has 3 sightings"),
        ({"count": 12, "headings": (3, 3)}, "too much alike"),
        ({"count": 12, "wrong": 12}, "disagree"),
    ],
)
def test_unsound_sightings_are_refused(samples, how, message):
    with pytest.raises(InputError, match=message):
        calibrate(samples(**how)[0], CAMERA, ROUGH, DRAWN)
