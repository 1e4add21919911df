import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from saras.files import InputError
from saras.perception.camera import CalibrationWarning, CameraModel, read_camera_info

GOOD = """\
image_width: 640
image_height: 480
camera_matrix:
  rows: 3
  cols: 3
  data: [500, 0, 321.5, 0, 502, 238, 0, 0, 1]
distortion_model: plumb_bob
distortion_coefficients:
  data: [-0.25, 0.08, 1e-03, -9.5e-05, 0]
"""
ECHOED = """\
header: {frame_id: camera}
height: 480
width: 640
distortion_model: plumb_bob
d: [-0.25, 0.08, 0.001, -0.000095, 0.0]
k: [500.0, 0.0, 321.5, 0.0, 502.0, 238.0, 0.0, 0.0, 1.0]
---
"""
FROM_OPENCV = "%YAML:1.0\n---\n" + GOOD.replace("camera_matrix:", "camera_matrix: !!opencv-matrix")


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("camera") / "camera.yaml"

    def read(text, encoding="utf-8"):
        path.write_text(text, encoding=encoding)
        return read_camera_info(path)

    return read


@pytest.mark.parametrize("text", [GOOD, ECHOED, FROM_OPENCV])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_dialect_gives_the_same_camera(read, text, encoding):
    camera = read(text, encoding)
    assert (camera.width, camera.height) == (640, 480)
    assert camera.matrix.tolist() == [[500, 0, 321.5], [0, 502, 238], [0, 0, 1]]
    assert camera.distortion.tolist() == [-0.25, 0.08, 0.001, -0.000095, 0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("image_height: 480\n", "", ":1:1: 'image_height' is missing"),
        ("640", "640.5", ":1:14: expected a whole number of pixels"),
        ("[500, 0,", "[500,", "has 9 numbers, not 8"),
        ("[500,", "[0,", "calibrate the camera"),
        ("502", ".nan", ":6:28: expected a number"),
        ("321.5, 0, 502, 238, 0, 0", "0, 0, 502, 0, 321.5, 238", "row by row"),
        ("plumb_bob", "plumb", ":7:19: unknown distortion model 'plumb'"),
        ("plumb_bob", "equidistant", "equidistant has 4 coefficients, not 5"),
        (GOOD, "P5", "expected a camera_info file"),
    ],
)
def test_a_mistake_is_named(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(GOOD.replace(old, new))


def test_a_matrix_of_another_resolution_gets_a_warning(shared_data, recwarn):
    assert read_camera_info(shared_data / "camera_info/camerav2_1280x960.yaml").width == 1280
    assert read_camera_info(shared_data / "camera_info/camerav2_410x308.yaml").width == 410
    assert not recwarn
    with pytest.warns(CalibrationWarning, match="another resolution"):
        read_camera_info(shared_data / "camera_info/camerav2_1640x1232.yaml")


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(
    st.integers(0, len(GOOD)), st.integers(0, 12), st.text("0123456789.,-:[]{} \nex", max_size=6)
)
def test_a_damaged_file_gives_a_camera_or_a_message(read, start, length, insert):
    try:
        camera = read(GOOD[:start] + insert + GOOD[start + length :])
    except InputError as error:
        assert "camera.yaml" in str(error)
    else:
        assert camera.focal_length > 0
        assert np.isfinite(camera.matrix).all()


@given(
    st.sampled_from(
        [
            ([0] * 5, False),
            ([-0.25, 0.08, 0.001, -0.001, 0], False),
            ([0.3, 0.1, 0, 0, 0.01, 0.5, 0.1, 0.02], False),
            ([0.05, -0.01, 0, 0], True),
        ]
    ),
    st.floats(-0.6, 0.6),
    st.floats(-0.45, 0.45),
)
def test_undistorting_undoes_projecting(lens, x, y):
    camera = CameraModel(640, 480, np.array([500, 0, 320, 0, 502, 240, 0, 0, 1]), *lens)
    pixel = camera.project(np.array([[2 * x, 2 * y, 2]]))
    assert camera.undistort(pixel)[0] == pytest.approx((x, y), abs=1e-5)


def test_a_pinhole_has_the_field_of_view_asked_for():
    assert CameraModel.pinhole(640, 480, math.radians(62.2)).field_of_view == pytest.approx(
        math.radians(62.2)
    )
