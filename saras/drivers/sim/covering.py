"""When the cameras of a team truly covered each place."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled
from saras.drivers.robot import CameraSpec
from saras.geometry import Floats

Vectors = NDArray[np.complex128]


def first_seen(
    points: Floats, tracks: Iterable[Floats], camera: CameraSpec, walls: Floats
) -> Floats:
    """For each (x, y), the time of the first frame with it in clear view; infinite if none had.

    Tracks are rows of (t, x, y, theta).
    """
    frames = np.concatenate(
        [
            track[np.diff((track[:, 0] * camera.rate + 1e-6) // 1, prepend=-1) > 0]
            for track in tracks
        ]
    )
    times, x, y, theta = frames[np.argsort(frames[:, 0], kind="stable")].T
    mount = camera.mount.on_the_ground()
    eyes = x + 1j * y + np.exp(1j * theta) * complex(mount.x, mount.y)
    ways, places = np.exp(1j * (theta + mount.theta)), points[:, 0] + 1j * points[:, 1]
    view = camera.range, math.cos(camera.field_of_view / 2)
    return np.append(times, np.inf)[_first_frames(places, eyes, ways, *view, walls)]


@compiled
def _first_frames(
    places: Vectors, eyes: Vectors, ways: Vectors, reach: float, least_cos: float, walls: Floats
) -> NDArray[np.int64]:
    first = np.full(len(places), len(eyes))
    for index, place in enumerate(places):
        for frame, eye in enumerate(eyes):
            sight = (place - eye) * ways[frame].conjugate()
            square = sight.real**2 + sight.imag**2
            framed = square <= reach**2 and sight.real >= least_cos * math.sqrt(square)
            if framed and not _crosses(eye, place, walls):
                first[index] = frame
                break
    return first


@compiled
def _crosses(start: complex, end: complex, walls: Floats) -> bool:
    for x1, y1, x2, y2 in walls:
        one, other = complex(x1, y1), complex(x2, y2)
        if _parts(start, end, one, other) and _parts(one, other, start, end):
            return True
    return False


@compiled
def _parts(start: complex, end: complex, one: complex, other: complex) -> bool:
    """Whether the line through start and end has the two points on opposite sides."""
    across = (end - start).conjugate()
    return ((one - start) * across).imag * ((other - start) * across).imag < 0
