"""From the points of a scan to patches of surface.

A patch is a row of (x, y, normal x, normal y). A line fitted through a return's neighbours gives
the normal, turned towards the lidar, and takes most of the noise out of the return. Where no line
fits, the normal just points at the lidar and is short: its length says how far to trust it.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from saras.compiled import compiled
from saras.geometry import Disc, Floats, Pose
from saras.navigation.grid import Mask
from saras.navigation.scan import Scan

_SPACING = 0.02  # metres between patches; near returns are much denser, and would outvote far ones
_NEIGHBOURHOOD = 0.07
_ROUGHNESS = 0.012  # RMS metres from a line beyond which points are not on one
_WIDEST_GAP = 8.0  # in ray spacings: a surface so oblique cannot be told from a jump in range
_ROUGH = 0.3  # the length of a guessed normal


class Sweep(NamedTuple):
    """A scan made ready for use, in the robot's frame. `step` is the angle between rays."""

    lidar: Pose
    ends: Floats
    step: float
    patches: Floats

    @classmethod
    def of(cls, scan: Scan, max_range: float) -> "Sweep":
        mount, ends = scan.mount, scan.points
        if scan.range_max > max_range:
            ends = ends[np.hypot(ends[:, 0] - mount.x, ends[:, 1] - mount.y) <= max_range]
        step = _mean_step(np.ascontiguousarray(scan.angles, dtype=np.float64))
        return cls(mount, ends, step, _fit_patches(ends, float(mount.x), float(mount.y), step))

    def without(self, discs: Sequence[Disc], pose: Pose) -> "Sweep":
        """Drop the patches that lie within the discs, if the robot is at `pose`. Rays remain."""
        patches = self.patches
        for disc in discs:
            x, y, _ = Pose(disc.x, disc.y).seen_from(pose)
            outside: Mask = np.hypot(patches[:, 0] - x, patches[:, 1] - y) > disc.radius
            patches = patches[outside]
        return self._replace(patches=patches)


def place(patches: Floats, pose: Pose) -> Floats:
    """Carry patches from the pose's frame to its parent."""
    return _place(np.ascontiguousarray(patches), *map(float, pose))


def extent(points: Floats, pose: Pose) -> tuple[float, float, float, float]:
    """The least x and y, and the greatest, of points or patches in the pose's parent frame."""
    return _extent(np.ascontiguousarray(points, dtype=np.float64), *map(float, pose))


def thinned(patches: Floats, most: int) -> Floats:
    """At most so many of the patches, evenly chosen."""
    return np.ascontiguousarray(patches[:: max(1, math.ceil(len(patches) / most))])


@compiled
def _place(patches: Floats, x: float, y: float, theta: float) -> Floats:
    cos, sin, placed = math.cos(theta), math.sin(theta), np.empty_like(patches)
    for index in range(len(patches)):
        ahead, left, normal_ahead, normal_left = patches[index]
        placed[index, 0] = x + cos * ahead - sin * left
        placed[index, 1] = y + sin * ahead + cos * left
        placed[index, 2] = cos * normal_ahead - sin * normal_left
        placed[index, 3] = sin * normal_ahead + cos * normal_left
    return placed


@compiled
def _extent(points: Floats, x: float, y: float, theta: float) -> tuple[float, float, float, float]:
    cos, sin = math.cos(theta), math.sin(theta)
    left, bottom, right, top = np.inf, np.inf, -np.inf, -np.inf
    for index in range(len(points)):
        across = x + cos * points[index, 0] - sin * points[index, 1]
        up = y + sin * points[index, 0] + cos * points[index, 1]
        left, right = min(left, across), max(right, across)
        bottom, top = min(bottom, up), max(top, up)
    return left, bottom, right, top


@compiled
def _mean_step(angles: Floats) -> float:
    total = 0.0
    for index in range(1, len(angles)):
        turn = abs(angles[index] - angles[index - 1])
        total += min(turn, abs(math.tau - turn))
    return total / max(len(angles) - 1, 1)


@compiled
def _gap(ends: Floats, first: int, second: int) -> float:
    return math.sqrt(
        (ends[first, 0] - ends[second, 0]) ** 2 + (ends[first, 1] - ends[second, 1]) ** 2
    )


@compiled
def _neighbours(ends: Floats, index: int, way: int, widest_gap: float) -> int:
    """How many returns to one side of this one are near it. A scan may close on itself."""
    count = 0
    while count < len(ends) // 2 - 1:
        gap = _gap(ends, index, (index + way * (count + 1)) % len(ends))
        if gap > (max(_NEIGHBOURHOOD, widest_gap) if count == 0 else _NEIGHBOURHOOD):
            break
        count += 1
    return count


@compiled
def _fit_line(ends: Floats, first: int, last: int) -> tuple[float, float, float, bool]:
    """The least-squares line as (normal x, normal y, distance from the origin), and if it fits."""
    count = last - first + 1
    mean_x = mean_y = xx = xy = yy = 0.0
    for index in range(first, last + 1):
        wrapped = index - len(ends) if index >= len(ends) else index
        x, y = ends[wrapped, 0], ends[wrapped, 1]
        mean_x, mean_y, xx, xy, yy = mean_x + x, mean_y + y, xx + x * x, xy + x * y, yy + y * y
    mean_x, mean_y = mean_x / count, mean_y / count
    xx, xy, yy = xx / count - mean_x**2, xy / count - mean_x * mean_y, yy / count - mean_y**2
    lopsidedness = math.sqrt((xx - yy) ** 2 / 4 + xy**2)
    across, along = (xx + yy) / 2 - lopsidedness, (xx + yy) / 2 + lopsidedness
    normal_x, normal_y = (xy, across - xx) if xx > yy else (across - yy, xy)
    length = math.sqrt(normal_x**2 + normal_y**2)
    fits = count >= 3 and length > 0 and across < _ROUGHNESS**2 and along > 4 * across
    normal_x, normal_y = normal_x / length, normal_y / length
    return normal_x, normal_y, normal_x * mean_x + normal_y * mean_y, fits


@compiled
def _fit_patches(ends: Floats, lidar_x: float, lidar_y: float, step: float) -> Floats:
    patches = np.empty((len(ends), 4))
    count, last = 0, 0
    for index in range(len(ends)):
        x, y = ends[index, 0], ends[index, 1]
        reach = math.sqrt((x - lidar_x) ** 2 + (y - lidar_y) ** 2)
        # By angle first, since choosing by distance alone would favour the noisiest returns.
        crowded = (index - last) * step * reach < _SPACING
        if reach == 0 or (count and crowded and _gap(ends, index, last) < 2 * _SPACING):
            continue
        before = _neighbours(ends, index, -1, _WIDEST_GAP * step * reach)
        after = _neighbours(ends, index, 1, _WIDEST_GAP * step * reach)
        normal_x, normal_y, offset, fits = _fit_line(ends, index - before, index + after)
        if fits:
            excess = normal_x * x + normal_y * y - offset
            x, y = x - excess * normal_x, y - excess * normal_y
            scale = 1.0 if normal_x * lidar_x + normal_y * lidar_y > offset else -1.0
        else:
            normal_x, normal_y, scale = lidar_x - x, lidar_y - y, _ROUGH / reach
        patches[count, 0], patches[count, 1] = x, y
        patches[count, 2], patches[count, 3] = scale * normal_x, scale * normal_y
        count, last = count + 1, index
    return patches[:count]
