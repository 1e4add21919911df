"""Which tags a camera has a clear view of, and how they would look, without drawing them."""

import math
from typing import NamedTuple

import numpy as np

from saras.compiled import compiled, inlined
from saras.drivers.robot import CameraSpec
from saras.drivers.sim.camera.faces import panel_width
from saras.drivers.sim.scene import Scene, Solid
from saras.geometry import Floats
from saras.perception.camera import CameraModel, optical_frame
from saras.perception.families import FAMILIES, family_named
from saras.perception.tag_body import TagBody


class Look(NamedTuple):
    """A tag in clear view. Its cells measure `narrow` by `wide` pixels, and smear over `blur`."""

    id: int
    corners: Floats
    narrow: float
    wide: float
    blur: float


class _Shape(NamedTuple):
    corners: Floats
    cells: int
    reach: float  # of the outermost cells' centres, as a multiple of the corners'
    radius: float  # of the disc that hides as much as the cube does, on average


class Sightlines:
    """The tags of one family that a carrier's camera has wholly in frame, with nothing between."""

    def __init__(self, scene: Scene, carrier: Solid, spec: CameraSpec, exposure: float) -> None:
        self.model = CameraModel.pinhole(spec.width, spec.height, spec.field_of_view)
        self._scene, self._carrier, self._exposure = scene, carrier, exposure
        self._foot = spec.mount.on_the_ground()
        self._projection = self.model.matrix @ np.linalg.inv(optical_frame(spec.mount))[:3]
        self._shapes: dict[TagBody, _Shape] = {}

    def looks(self, solid: Solid) -> list[Look]:
        if solid.tags is None or solid is self._carrier:
            return []
        shape, carrier = self._shape(solid.tags), self._carrier
        pose = solid.pose.seen_from(carrier.pose)
        size = (self.model.width, self.model.height)
        framed = _framed(
            shape.corners, shape.reach, tuple(map(float, pose)), self._projection, size
        )
        clear = [tag for tag in framed if not self._hidden(solid, shape, tag)]
        if not clear:
            return []
        moved = pose @ solid.twist.travel(self._exposure)
        later = moved.seen_from(carrier.twist.travel(self._exposure))
        poses = tuple(map(float, pose)), tuple(map(float, later))
        return [
            Look(
                solid.tags.ids[tag],
                *_look(shape.corners[tag], shape.cells, poses, self._projection),
            )
            for tag in clear
        ]

    def _hidden(self, solid: Solid, shape: _Shape, tag: int) -> bool:
        x, y, _ = self._carrier.pose @ self._foot
        discs = [
            (
                *other.pose[:2],
                other.radius if other.tags is None else self._shape(other.tags).radius,
            )
            for other in self._scene.solids
            if other is not solid and other is not self._carrier
        ]
        return _blocked(
            (float(x), float(y)),
            _place(shape.corners[tag], shape.reach, tuple(map(float, solid.pose))),
            np.asarray(self._scene.walls, dtype=np.float64).reshape(-1, 4),
            np.array(discs, dtype=np.float64).reshape(-1, 3),
        )

    def _shape(self, tags: TagBody) -> _Shape:
        if tags not in self._shapes:
            _, cells, inner = FAMILIES[family_named(tags.family)]
            corners = np.array(list(tags.corners.values()))
            radius = panel_width(tags) * 2 / math.pi
            self._shapes[tags] = _Shape(corners, inner, (cells - 1) / inner, radius)
        return self._shapes[tags]


@compiled
def _place(corners: Floats, reach: float, pose: tuple[float, ...]) -> Floats:
    """A tag's corners, spread about their centre by `reach`, in the frame that `pose` is in."""
    cos, sin = math.cos(pose[2]), math.sin(pose[2])
    placed = np.empty((4, 3))
    for corner in range(4):
        for axis in range(3):
            centre = (corners[0, axis] + corners[2, axis]) / 2
            placed[corner, axis] = centre + reach * (corners[corner, axis] - centre)
        x, y, _ = placed[corner]
        placed[corner, 0] = pose[0] + cos * x - sin * y
        placed[corner, 1] = pose[1] + sin * x + cos * y
    return placed


@compiled
def _project(points: Floats, projection: Floats) -> Floats:
    """Pixels; far outside any picture for a point behind the camera."""
    pixels = np.empty((len(points), 2))
    for index, (x, y, z) in enumerate(points):
        depth = (
            projection[2, 0] * x + projection[2, 1] * y + projection[2, 2] * z + projection[2, 3]
        )
        for axis in range(2):
            a, b, c, d = projection[axis]
            pixels[index, axis] = (a * x + b * y + c * z + d) / depth if depth > 1e-6 else -1e9
    return pixels


@compiled
def _area(quad: Floats) -> float:
    """Positive if the corners run as those of a tag that faces the camera do."""
    rising = (quad[2, 1] - quad[0, 1]) * (quad[3, 0] - quad[1, 0])
    return float(rising - (quad[2, 0] - quad[0, 0]) * (quad[3, 1] - quad[1, 1])) / 2


@compiled
def _framed(
    tags: Floats, reach: float, pose: tuple[float, ...], projection: Floats, size: tuple[int, int]
) -> list[int]:
    """The tags that face the camera and have all their cells in the picture."""
    framed = []
    for tag in range(len(tags)):
        quad = _project(_place(tags[tag], reach, pose), projection)
        inside = quad.min() >= 0 and quad[:, 0].max() <= size[0] - 1
        if inside and quad[:, 1].max() <= size[1] - 1 and _area(quad) > 1:
            framed.append(tag)
    return framed


@compiled
def _look(
    corners: Floats, cells: int, poses: tuple[tuple[float, ...], ...], projection: Floats
) -> tuple[Floats, float, float, float]:
    quad = _project(_place(corners, 1.0, poses[0]), projection)
    smear = _project(_place(corners, 1.0, poses[1]), projection) - quad
    bottom, side = quad[1] - quad[0] + quad[2] - quad[3], quad[3] - quad[0] + quad[2] - quad[1]
    longest = max(math.hypot(bottom[0], bottom[1]), math.hypot(side[0], side[1])) / 2
    blur = np.hypot(smear[:, 0], smear[:, 1]).mean()
    return quad, max(_area(quad), 1e-6) / longest / cells, longest / cells, blur


@compiled
def _blocked(eye: tuple[float, float], tag: Floats, walls: Floats, discs: Floats) -> bool:
    """Whether, in plan, anything enters the triangle between the eye and the tag."""
    ends = (eye, (tag[0, 0], tag[0, 1]), (tag[2, 0], tag[2, 1]))
    for x1, y1, x2, y2 in walls:
        if _enters(ends, x1, y1, x2, y2):
            return True
    for x, y, radius in discs:
        scale = radius / math.hypot(x - eye[0], y - eye[1])
        dx, dy = (y - eye[1]) * scale, (eye[0] - x) * scale  # its width, across the line of sight
        if _enters(ends, x - dx, y - dy, x + dx, y + dy):
            return True
    return False


@inlined
def _enters(
    triangle: tuple[tuple[float, float], ...], x1: float, y1: float, x2: float, y2: float
) -> bool:
    """Whether any of a segment is left after clipping it to each side of the triangle."""
    first, last = 0.0, 1.0
    for side in range(3):
        (ax, ay), (bx, by), (cx, cy) = triangle[side - 2], triangle[side - 1], triangle[side]
        inward = math.copysign(1.0, (bx - ax) * (cy - ay) - (by - ay) * (cx - ax))
        start = inward * ((bx - ax) * (y1 - ay) - (by - ay) * (x1 - ax))
        end = inward * ((bx - ax) * (y2 - ay) - (by - ay) * (x2 - ax))
        if start < 0 and end < 0:
            return False
        if start < 0:
            first = max(first, start / (start - end))
        elif end < 0:
            last = min(last, start / (start - end))
    return first <= last
