import math

import cv2
import numpy as np
import pytest

from benchmarks._vision_rows import rotation_errors
from saras.files import InputError
from saras.perception import apriltag
from saras.perception.camera import CameraModel
from saras.perception.detector import detect, detect_at_every_scale, is_usable
from saras.perception.families import FAMILIES, family_named, pattern
from saras.perception.observations import Detection
from saras.perception.pictures import read_picture
from saras.perception.tag_pose import SQUARE, tag_pose

CELL, BORDER = 12, 40


def printed(family, tag):
    cells = np.kron(pattern(family, tag), np.ones((CELL, CELL), np.uint8))
    return np.pad(cells, BORDER, constant_values=255)


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_is_read_back_with_its_corners_in_order(family, capfd):
    ids, cells, inner = FAMILIES[family]
    known = apriltag.family(family)
    assert (known.ncodes, known.total_width, known.width_at_border) == (ids, cells, inner)
    (tag,) = detect(printed(family, ids - 1), family)
    centre = BORDER + cells * CELL / 2 - 0.5
    assert tag.id == ids - 1
    assert tag.corners == pytest.approx(centre + inner * CELL * SQUARE[:, :2], abs=0.3)
    assert capfd.readouterr() == ("", "")


def test_two_tags_with_one_id_are_both_found_once():
    pair = np.hstack([printed("36h11", 5)] * 2)
    assert [tag.id for tag in detect_at_every_scale(pair, "36h11")] == [5, 5]


@pytest.mark.parametrize("shape", [(1, 1), (3, 900), (16, 16), (17, 33), (20, 4000)])
def test_a_tiny_picture_holds_no_tags(shape):
    noise = np.random.default_rng(0).integers(0, 256, shape, dtype=np.uint8)
    assert detect_at_every_scale(noise, "36h11") == ()


@pytest.mark.parametrize(("grey", "usable"), [(5, False), (60, True), (200, True), (252, False)])
def test_only_dark_and_dazzled_frames_are_unusable(grey, usable):
    assert is_usable(np.full((48, 64), grey, np.uint8)) is usable


def test_families_and_ids_are_checked():
    assert family_named("41H12") == "tagStandard41h12"
    with pytest.raises(InputError, match="no tag family 'h12'; choose from tag16h5"):
        family_named("h12")
    with pytest.raises(InputError, match="its ids are 0 to 29"):
        pattern("16h5", 30)


def test_the_rotation_photos_are_within_five_degrees(shared_data):
    assert max(rotation_errors(shared_data / "tag_photos")) < 5


@pytest.mark.parametrize(("scale", "gain"), [(1, 1), (4, 1), (0.5, 1), (1, 0.1)])
def test_the_41h12_photo_is_read_large_small_and_dim(shared_data, scale, gain):
    photo = read_picture(shared_data / "tag_photos/standard41h12.jpg")
    changed = (gain * cv2.resize(photo, None, fx=scale, fy=scale)).astype(np.uint8)
    (tag,) = detect(changed, "tagStandard41h12")
    assert tag.id == 123
    assert (tag.centre + 0.5) / scale == pytest.approx((272.6, 110.9), abs=1)


def test_enlarging_a_photo_reads_a_tag_that_is_too_small_as_it_stands(shared_data):
    photo = read_picture(shared_data / "tag_photos/test_image_multiple_10.png")
    assert [tag.id for tag in detect(photo, "36h11")] == [24, 58, 85, 198]
    assert [tag.id for tag in detect_at_every_scale(photo, "36h11")] == [22, 24, 58, 85, 198]


def seen_through(camera, yaw, position):
    rotation = cv2.Rodrigues(np.array([0.0, yaw, 0.0]))[0]
    return Detection(0, camera.project(0.05 * SQUARE @ rotation.T + position))


@pytest.mark.parametrize("yaw", [0.0, 0.6, -1.0])
@pytest.mark.parametrize("position", [(0, 0, 0.3), (0.14, -0.08, 0.3)])
def test_a_tags_pose_is_found_through_a_distorting_lens(yaw, position):
    camera = CameraModel(640, 480, CameraModel.pinhole(640, 480, 1.2).matrix, [-0.3, 0.1, 0, 0, 0])
    pose = tag_pose(seen_through(camera, yaw, position), camera, 0.05)
    assert pose.translation == pytest.approx(position, abs=1e-4)
    assert pose.angles == pytest.approx((yaw, 0, 0), abs=math.radians(0.1))
    assert not pose.ambiguous


def test_a_far_tags_tilt_is_ambiguous_and_a_point_has_no_pose():
    camera = CameraModel.pinhole(640, 480, 1.2)
    assert tag_pose(seen_through(camera, 0.4, (0, 0, 2)), camera, 0.05).ambiguous
    assert tag_pose(Detection(0, np.full((4, 2), 100.0)), camera, 0.05) is None
