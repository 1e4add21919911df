from types import SimpleNamespace

import numpy as np
import pytest

from saras.drivers.robot import TagSpec
from saras.drivers.tag_camera import TagCamera, blind_tags
from saras.files import InputError
from saras.geometry import Mount
from saras.perception.camera import CameraModel
from saras.perception.observations import Frame


def sensor_of(frames):
    model = CameraModel.pinhole(64, 48, 1.0)
    return TagCamera(SimpleNamespace(model=lambda: model, frame=lambda: frames[-1]), "tag36h11")


def test_each_frame_is_searched_once():
    frames = [None]
    sensor = sensor_of(frames)
    assert sensor.view() is None
    frames.append(Frame(1.0, np.full((48, 64), 128, np.uint8)))
    assert sensor.view() is sensor.view()
    assert sensor.view().usable
    frames.append(Frame(1.2, np.zeros((48, 64), np.uint8)))
    assert (sensor.view().stamp, sensor.view().usable) == (1.2, False)


def test_a_calibration_for_another_resolution_is_refused():
    with pytest.raises(InputError, match=r"is 128x96, but .* another resolution, 64x48"):
        sensor_of([Frame(1.0, np.zeros((96, 128), np.uint8))]).view()


def test_each_blind_bot_has_its_own_ids_and_measured_mounts_replace_the_cubes():
    measured = Mount(0.06, 0.01, 0.15)
    spec = TagSpec(first_id=10, mounts={14: measured})
    assert blind_tags(spec, 0).ids == (10, 11, 12, 13)
    assert blind_tags(spec, 1).ids == (14, 15, 16, 17)
    assert blind_tags(spec, 1).mounts[14] == measured
    assert blind_tags(spec, 1).mounts[15] == blind_tags(spec, 0).mounts[11]
