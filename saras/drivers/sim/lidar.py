"""A simulated lidar.

Each face is tried only against the rays that point at it, and only if it is turned towards the
lidar and within range, so a large world costs little more than a small one.
"""

import math

import numpy as np
from numpy.random import Generator

from saras.compiled import compiled
from saras.drivers.robot import LidarSpec
from saras.drivers.sim.scene import Scene, Solid
from saras.drivers.sim.settings import LidarNoise
from saras.geometry import Floats
from saras.navigation.scan import Scan

_SEAM = 1e-9  # faces overlap by this share of a ray, so that none slips through a corner


class SimulatedLidar:
    """Rays spread evenly over a full turn, all taken at one instant."""

    def __init__(
        self, scene: Scene, carrier: Solid, spec: LidarSpec, noise: LidarNoise, rng: Generator
    ) -> None:
        self._scene, self._carrier = scene, carrier
        self._spec, self._noise, self._rng = spec, noise, rng
        self._mount = spec.mount.on_the_ground()
        self._angles = np.linspace(-math.pi, math.pi, spec.rays, endpoint=False)
        self._angles.flags.writeable = False
        self._cos, self._sin = np.cos(self._angles), np.sin(self._angles)
        self._scan: Scan | None = None

    def scan(self) -> Scan | None:
        return self._scan

    def capture(self, stamp: float) -> None:
        spec, rng = self._spec, self._rng
        ranges = self._true_ranges() + rng.normal(0.0, self._noise.range, spec.rays)
        lost = rng.random(spec.rays) < self._noise.lost
        ranges[lost | (ranges < spec.range_min) | (ranges > spec.range_max)] = math.inf
        self._scan = Scan(stamp, ranges, self._angles, spec.range_min, spec.range_max, self._mount)

    def _true_ranges(self) -> Floats:
        eye = self._carrier.pose @ self._mount
        reach = self._spec.range_max + 5 * self._noise.range
        ranges = _cast_at_faces(self._scene.walls, *eye, reach, self._cos, self._sin)
        for other in self._scene.solids:
            if other.low:
                continue
            if other is not self._carrier and eye.distance_to(other.pose) < reach + other.radius:
                x, y, _ = other.pose.seen_from(eye)
                _cast_at_disc(ranges, x, y, other.radius, self._cos, self._sin)
        return ranges


@compiled
def _cast_at_faces(
    faces: Floats, x: float, y: float, theta: float, reach: float, cos: Floats, sin: Floats
) -> Floats:
    rays = len(cos)
    ranges = np.full(rays, np.inf)
    per_radian = rays / math.tau
    ahead_x, ahead_y = math.cos(theta), math.sin(theta)
    for face in range(len(faces)):
        x1, y1 = faces[face, 0] - x, faces[face, 1] - y
        x2, y2 = faces[face, 2] - x, faces[face, 3] - y
        area = x1 * y2 - y1 * x2
        if area <= 0 or max(min(x1, x2), min(y1, y2), -max(x1, x2), -max(y1, y2)) > reach:
            continue
        run_x = (x2 - x1) * ahead_x + (y2 - y1) * ahead_y
        run_y = (y2 - y1) * ahead_x - (x2 - x1) * ahead_y
        first = (math.atan2(y1, x1) - theta + math.pi) * per_radian
        last = first + math.atan2(area, x1 * x2 + y1 * y2) * per_radian
        for turn in range(math.ceil(first - _SEAM), math.floor(last + _SEAM) + 1):
            ray = turn % rays
            slant = cos[ray] * run_y - sin[ray] * run_x
            if slant > _SEAM:
                ranges[ray] = min(ranges[ray], area / slant)
    return ranges


@compiled
def _cast_at_disc(
    ranges: Floats, x: float, y: float, radius: float, cos: Floats, sin: Floats
) -> None:
    for ray in range(len(ranges)):
        along, aside = x * cos[ray] + y * sin[ray], y * cos[ray] - x * sin[ray]
        if along > 0 and abs(aside) < radius:
            ranges[ray] = min(ranges[ray], along - math.sqrt(radius * radius - aside * aside))
