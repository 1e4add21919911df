import numpy as np
import pytest

from saras.geometry import Mount
from saras.missions.robot_file import load_robot
from saras.perception.camera import CameraModel, optical_frame
from saras.perception.ground import GroundProjection
from saras.perception.observations import Detection


def test_the_rovers_camera_sees_the_published_stretch_of_ground():
    spec = load_robot("rover").camera
    model = CameraModel.pinhole(spec.width, spec.height, spec.field_of_view)
    edges = GroundProjection(model, spec.mount).points(np.array([[159.5, 239.5], [159.5, -0.5]]))
    assert edges - (spec.mount.x, 0) == pytest.approx(np.array([[0.205, 0], [1.4, 0]]), abs=0.003)


def test_a_tag_is_placed_through_a_skew_mount_and_a_distorting_lens():
    mount = Mount(0.1, -0.03, 0.25, roll=0.1, pitch=0.5, yaw=0.3)
    model = CameraModel(320, 240, [[370, 0, 155], [0, 372, 124], [0, 0, 1]], [-0.2, 0.05, 0, 0, 0])
    corners = np.array([[0.6 + x, 0.2 + y, 0, 1] for x in (-0.03, 0.03) for y in (-0.03, 0.03)])
    pixels = model.project((corners @ np.linalg.inv(optical_frame(mount)).T)[:, :3])
    places = GroundProjection(model, mount).tags([Detection(9, pixels)])
    assert places == {9: pytest.approx((0.6, 0.2, 0), abs=1e-4)}


def test_a_tag_that_reaches_the_horizon_is_not_on_the_ground():
    level = GroundProjection(CameraModel.pinhole(320, 240, 1.0), Mount(z=0.2))
    square = np.array([[150.0, 130], [170, 130], [170, 110], [150, 110]])
    lower = square + np.array([0, 80])
    assert list(level.tags([Detection(1, square), Detection(2, lower)])) == [2]
    assert level.tags([]) == {}
