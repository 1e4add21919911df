import time
from contextlib import closing

import cv2
import numpy as np
import pytest

from saras.drivers.live.cameras import DeviceReader, RemoteCamera
from saras.drivers.live.inlet import Inlet
from saras.drivers.robot import CameraSpec
from saras.perception.camera import CameraModel
from saras.perception.observations import Frame


def soon(ready):
    for _ in range(3000):
        if answer := ready():
            return answer
        time.sleep(0.01)
    pytest.fail("it never happened")


def test_a_perfect_lens_of_the_pictures_size_stands_in_until_one_is_published():
    pictures = Inlet("image", lambda image, stamp: Frame(stamp, image))
    lenses = Inlet("info", lambda model, stamp: model)
    camera = RemoteCamera(CameraSpec(field_of_view=1.2), pictures, lenses)
    pictures.put(np.zeros((240, 320), np.uint8), 1.0, 1.0)
    assert (camera.model().width, camera.model().field_of_view) == (320, pytest.approx(1.2))
    lenses.put(published := CameraModel.pinhole(320, 240, 0.9), 1.0, 1.0)
    assert camera.model() is published


def test_a_device_gives_grey_frames(tmp_path):
    path = str(tmp_path / "film.avi")
    film = cv2.VideoWriter(path, cv2.VideoWriter.fourcc(*"MJPG"), 5, (64, 48))
    film.write(np.full((48, 64, 3), 120, np.uint8))
    film.release()
    with closing(DeviceReader(CameraSpec(device=path), time.time)) as reader:
        image = soon(reader.inlet.latest).image
    assert (image.shape, image.mean()) == ((48, 64), pytest.approx(120, abs=4))


def test_a_missing_device_is_a_fault(tmp_path):
    with closing(DeviceReader(CameraSpec(device=str(tmp_path / "video9")), time.time)) as reader:
        assert soon(lambda: reader.inlet.fault) == "it cannot be opened"
