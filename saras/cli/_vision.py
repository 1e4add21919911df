"""What the commands that read pictures have in common."""

import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from saras.files import InputError
from saras.units import LENGTH

if TYPE_CHECKING:
    from saras.perception.camera import CameraModel


def length(option: str, written: str) -> float:
    """A positive length, such as 0.052 or "52 mm"."""
    try:
        metres = LENGTH.parse(written)
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None
    if metres <= 0:
        raise InputError(f"{option}: expected a length above zero, not {written}")
    return metres


def calibrated_camera(path: Path) -> "CameraModel":
    """Read a camera_info file, and print any doubt about it as a plain line."""
    from saras.perception.camera import read_camera_info

    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", UserWarning)
        camera = read_camera_info(path)
    for doubt in doubts:
        print(f"warning: {doubt.message}", file=sys.stderr)
    return camera
