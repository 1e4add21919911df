"""Finding tags in a grey picture.

Detectors are costly to make and unsafe to free, so a process keeps one for each family. Only the
corners are taken from the library: poses are solved elsewhere, over all tags and through the lens.
"""

import threading
from functools import cache

import numpy as np

from saras.perception import apriltag
from saras.perception.families import family_named
from saras.perception.observations import Detection, Image

WORKING_WIDTH = 800  # pixels; outlines in a wider frame are sought in a thinned copy
SMALLEST_PICTURE = 16  # pixels; the library reads beyond the edge of a tiny one
DARK = 30  # a frame is dark when nearly all of it is below this grey
DAZZLED = 235  # and dazzled when half of it is above this

_one_at_a_time = threading.Lock()
_detector = cache(apriltag.Detector)


def prepare(family: str) -> None:
    """Make the family's detector now, so that the first frame takes no longer than the rest."""
    with _one_at_a_time:
        _detector(family_named(family))


def detect(image: Image, family: str) -> tuple[Detection, ...]:
    """The tags of one family in a frame, by id, in a time that hardly grows with its size."""
    return _detect(image, family, max(1, round(max(image.shape) / WORKING_WIDTH)))


def detect_at_every_scale(image: Image, family: str) -> tuple[Detection, ...]:
    """As `detect`, for a photograph whose tags may be tiny, or huge and soft."""
    import cv2  # slow to import, and a mission never comes here

    passes = [_detect(image, family, decimation) for decimation in (1, 2, 4, 8)]
    if max(image.shape) <= 2 * WORKING_WIDTH:
        doubled = cv2.resize(image, None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC).astype(
            np.uint8
        )
        passes.append(
            tuple(Detection(tag.id, tag.corners / 2 - 0.25) for tag in _detect(doubled, family, 1))
        )
    found = list(detect(image, family))
    for tags in passes:
        found += [tag for tag in tags if not any(_same(tag, known) for known in found)]
    return tuple(sorted(found, key=lambda tag: tag.id))


def _detect(image: Image, family: str, decimation: int) -> tuple[Detection, ...]:
    family = family_named(family)
    if min(image.shape) < SMALLEST_PICTURE * decimation:
        return ()
    with _one_at_a_time:
        detector = _detector(family)
        detector.tune(decimation, _grain(image))
        found = detector.detect(image)
    # The library puts the centre of the first pixel at (0.5, 0.5), and calibrations at (0, 0).
    return tuple(Detection(tag.tag_id, tag.corners - 0.5) for tag in found)


def _same(one: Detection, other: Detection) -> bool:
    apart = np.linalg.norm(one.centre - other.centre)
    return one.id == other.id and bool(apart < np.ptp(one.corners, axis=0).max() / 2)


def is_usable(image: Image) -> bool:
    """Whether a tag in view could have been read: the picture is neither dark nor dazzled."""
    sample = image[::8, ::8]
    return bool(np.mean(sample >= DARK) > 0.01 and np.mean(sample > DAZZLED) < 0.5)


def _grain(image: Image) -> int:
    """The contrast that sensor noise alone can reach: about eight standard deviations.

    At the library's fixed threshold of 5, most of the time goes on tracing outlines in the noise.
    """
    steps = np.abs(image[::8, 1::8].astype(np.int16) - image[::8, :-1:8])
    return int(np.clip(7 * np.minimum(steps, 8).mean() + 2, 5, 30))
