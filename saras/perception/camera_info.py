"""ROS camera_info files, as camera_calibration writes them or `ros2 topic echo` prints them."""

import math
import re
import warnings
from pathlib import Path

import numpy as np

from saras.files import read_text
from saras.files.document import Listing, Scalar, Table, Value, describe
from saras.files.yaml_reader import MAX_BYTES, parse_yaml
from saras.geometry import Floats
from saras.perception.camera import CalibrationWarning, CameraModel

COEFFICIENTS = {
    "plumb_bob": (0, 4, 5, 8),
    "rational_polynomial": (8, 12, 14),
    "equidistant": (4,),
    "fisheye": (4,),
}


def read(path: Path) -> CameraModel:
    # OpenCV writes the same keys, under a directive and with tags that are not standard YAML.
    text = re.sub(r"\A%YAML:1\.0|!!opencv-matrix", "", read_text(path, MAX_BYTES))
    document = parse_yaml(text, path)
    if not isinstance(document, Table):
        raise document.place.error(f"expected a camera_info file, found {describe(document)}")
    width = _pixels(_entry(document, "image_width", "width"))
    height = _pixels(_entry(document, "image_height", "height"))
    written = _entry(document, "camera_matrix", "k", "K")
    camera = CameraModel(width, height, np.array(_matrix(written)), *_lens(document))
    if doubt := camera.doubt():
        warnings.warn(f"{written.place}: {doubt}", CalibrationWarning, stacklevel=3)
    return camera


def _entry(document: Table, *names: str) -> Value:
    for name in names:
        if name in document.entries:
            return document.entries[name]
    raise document.place.error(f"'{names[0]}' is missing: is this a ROS camera_info file?")


def _number(value: Value) -> float:
    number = value.value if isinstance(value, Scalar) else None
    if isinstance(number, bool) or not isinstance(number, int | float) or not math.isfinite(number):
        raise value.place.error(f"expected a number, not {describe(value)}")
    return float(number)


def _pixels(value: Value) -> int:
    number = _number(value)
    if number < 1 or not number.is_integer():
        raise value.place.error(f"expected a whole number of pixels, not {describe(value)}")
    return int(number)


def _numbers(value: Value) -> list[float]:
    """A list, a list of rows, or either of them under `data`."""
    if isinstance(value, Table):
        value = _entry(value, "data")
    if not isinstance(value, Listing):
        raise value.place.error(f"expected a list of numbers, not {describe(value)}")
    rows = (item.items if isinstance(item, Listing) else [item] for item in value.items)
    return [_number(item) for row in rows for item in row]


def _matrix(value: Value) -> list[float]:
    numbers = _numbers(value)
    if len(numbers) != 9:
        raise value.place.error(f"a camera matrix has 9 numbers, not {len(numbers)}")
    if min(numbers[0], numbers[4]) <= 0:
        raise value.place.error("the focal length is not positive: calibrate the camera")
    if numbers[6:] != [0, 0, 1]:
        raise value.place.error("a camera matrix goes row by row, and so ends with 0, 0, 1")
    return numbers


def _lens(document: Table) -> tuple[Floats, bool]:
    """The distortion coefficients, and whether they are a fisheye's."""
    named = document.entries.get("distortion_model")
    model = str(named.plain() or "plumb_bob") if named else "plumb_bob"
    if named and model not in COEFFICIENTS:
        known = ", ".join(COEFFICIENTS)
        raise named.place.error(f"unknown distortion model {describe(named)}; expected {known}")
    written = _entry(document, "distortion_coefficients", "d", "D")
    numbers = _numbers(written)
    if len(numbers) not in COEFFICIENTS[model]:
        counts = " or ".join(str(count) for count in COEFFICIENTS[model] if count)
        raise written.place.error(f"{model} has {counts} coefficients, not {len(numbers)}")
    return np.array(numbers or [0.0] * 5), model in ("equidistant", "fisheye")
