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
    """A detector of one family that is never freed."""

    def __init__(self, name: str) -> None:
        super().__init__(families="tag16h5")  # the cheapest to replace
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

    def tune(self, decimation: int, least_contrast: int) -> None:
        """Seek outlines in every nth pixel, and only where greys differ by at least so much."""
        self._settings.quad_decimate = decimation
        if self._layout_known:  # another build of the library is left alone, and is only slower
            self._settings.thresholds.min_white_black_diff = least_contrast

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
    """One pixel a cell. The library's own drawing misplaces the border of the older families."""
    tags = family(name)
    cells = np.zeros((tags.total_width, tags.total_width), dtype=np.uint8)
    corner = (tags.total_width - tags.width_at_border) // 2
    ring = corner if tags.reversed_border else corner - 1  # white: inside the corners, or outside
    white = cells[ring : len(cells) - ring, ring : len(cells) - ring]
    white[[0, -1], :] = white[:, [0, -1]] = 255
    for bit in range(tags.nbits):
        x, y = (ctypes.c_int32(axis[bit]).value for axis in (tags.bit_x, tags.bit_y))
        cells[corner + y, corner + x] = 255 * (tags.codes[tag] >> (tags.nbits - 1 - bit) & 1)
    return cells
