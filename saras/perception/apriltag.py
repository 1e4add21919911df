"""The parts of the AprilTag C library that pupil-apriltags bundles but does not wrap."""

import ctypes
from functools import cache
from typing import Any

import numpy as np
from pupil_apriltags import bindings

from saras.perception.observations import Image

# The library tabulates every code with every error that it may correct. For two wrong bits in a
# family of tens of thousands, that is several gigabytes.
LARGE_FAMILY = 10_000


class _Thresholds(ctypes.Structure):
    """`apriltag_quad_thresh_params`."""

    _fields_ = (
        ("min_cluster_pixels", ctypes.c_int),
        ("max_nmaxima", ctypes.c_int),
        ("critical_rad", ctypes.c_float),
        ("cos_critical_rad", ctypes.c_float),
        ("max_line_fit_mse", ctypes.c_float),
        ("min_white_black_diff", ctypes.c_int),
    )


class _Settings(ctypes.Structure):
    """The head of `apriltag_detector`, one member further than the bindings go."""

    _fields_ = (*bindings._ApriltagDetector._fields_, ("thresholds", _Thresholds))


class Detector(bindings.Detector):  # type: ignore[misc]
    """A detector of one family, at full resolution, that is never freed."""

    def __init__(self, name: str) -> None:
        super().__init__(families="tag16h5", quad_decimate=1.0)  # the cheapest to replace
        tags = family(name)
        mended_bits = min((tags.h - 4) // 2, 1 if tags.ncodes > LARGE_FAMILY else 2)
        self.libc.apriltag_detector_clear_families(self.tag_detector_ptr)
        self.libc.apriltag_detector_add_family_bits(
            self.tag_detector_ptr, ctypes.byref(tags), mended_bits
        )
        self._settings = ctypes.cast(self.tag_detector_ptr, ctypes.POINTER(_Settings)).contents
        self._settings.decode_sharpening = 0.25  # the default, which the bindings round to 0
        found = self._settings.thresholds
        self._layout_known = (found.max_line_fit_mse, found.min_white_black_diff) == (10.0, 5)

    def ignore_contrast_below(self, grey_levels: int) -> None:
        if self._layout_known:  # another build of the library is left alone, and is only slower
            self._settings.thresholds.min_white_black_diff = grey_levels

    def __del__(self) -> None:
        """The bindings free the family before the detector that points to it, and may crash."""


class _Library(Detector):
    """The bindings load the library only by making a detector."""

    def __init__(self) -> None:
        bindings.Detector.__init__(self, families="tag16h5")


@cache
def _library() -> Any:
    return _Library().libc


@cache
def family(name: str) -> Any:
    """The library's `apriltag_family`."""
    create = getattr(_library(), f"{name}_create")
    create.restype = ctypes.POINTER(bindings._ApriltagFamily)
    return create().contents


def draw(name: str, tag: int) -> Image:
    """One pixel a cell."""
    library = _library()
    library.apriltag_to_image.restype = ctypes.POINTER(bindings._ImageU8)
    picture = library.apriltag_to_image(ctypes.byref(family(name)), tag)
    cells = np.array(bindings._image_u8_get_array(picture)[:, : picture.contents.width])
    library.image_u8_destroy(picture)
    return cells
