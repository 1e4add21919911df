"""The scene as flat rectangles, which is all that the rasteriser draws."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled
from saras.drivers.sim.scene import Solid
from saras.geometry import Floats, Pose
from saras.perception import families
from saras.perception.tag_body import TagBody

WALL_HEIGHT = 0.40
BARE_ROBOT_HEIGHT = 0.21
FLOOR_REACH = 100.0
SIDES = 12  # of the prism that stands for a round body
INK_THICKNESS = 1e-4
SIGHT_LINES = 4096  # around the camera: a little more than one a pixel

SKY, FLOOR, WALL, CHASSIS, INK, PAPER = 200.0, 105.0, 165.0, 70.0, 30.0, 215.0
SHADING = 20.0
MOST_CELLS = max(family.cells for family in families.FAMILIES.values())


class Faces(NamedTuple):
    """Rectangles, each painted with a square grid of greys: one cell if it is plain.

    The columns of each 3x3 in `frames` are its top edge, its left edge and its top left corner.
    """

    frames: Floats
    cells: NDArray[np.int64]
    greys: Floats

    @classmethod
    def plain(cls, frames: Floats, greys: Floats | float) -> "Faces":
        painted = np.zeros((len(frames), MOST_CELLS, MOST_CELLS))
        painted[:, 0, 0] = greys
        return cls(frames, np.ones(len(frames), dtype=np.int64), painted)

    @classmethod
    def joined(cls, parts: list["Faces"]) -> "Faces":
        return cls(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def room(walls: Floats, eye: Pose) -> Faces:
    """The floor, and the walls that can be seen from `eye`."""
    span = 2 * FLOOR_REACH
    floor = [[span, 0, eye.x - FLOOR_REACH], [0, span, eye.y - FLOOR_REACH], [0, 0, 0]]
    walls = np.asarray(walls, dtype=np.float64).reshape(-1, 4)
    seen = walls[_in_sight(walls, eye.x, eye.y)]
    return Faces.joined([Faces.plain(np.array([floor]), FLOOR), _upright(seen, WALL_HEIGHT, WALL)])


def robot(solid: Solid) -> Faces:
    """A robot in its own frame: a round chassis, and on it a white panel behind each tag."""
    if solid.tags is None:
        return _prism(solid.radius, BARE_ROBOT_HEIGHT)
    side = panel_width(solid.tags)
    deck = min(mount.z for mount in solid.tags.mounts.values()) - side / 2
    parts = [_prism(solid.radius, max(deck, INK_THICKNESS))] if solid.radius else []
    printed = families.printed_width(solid.tags.family, solid.tags.size)
    for tag, mount in solid.tags.mounts.items():
        cells = families.pattern(solid.tags.family, tag)
        greys = np.zeros((1, MOST_CELLS, MOST_CELLS))
        greys[0, : len(cells), : len(cells)] = np.where(cells, PAPER, INK)
        parts.append(Faces(_square(mount.matrix(), printed, 0), np.array([len(cells)]), greys))
        parts.append(Faces.plain(_square(mount.matrix(), side, -INK_THICKNESS), PAPER))
    return Faces.joined(parts)


def panel_width(tags: TagBody) -> float:
    """The side of the cube whose faces lie where the tags do."""
    nearest = min(math.hypot(mount.x, mount.y) for mount in tags.mounts.values())
    return max(2 * nearest, families.printed_width(tags.family, tags.size))


def _square(mount: Floats, side: float, forward: float) -> Floats:
    """A square that faces along a mount's x axis."""
    local = [[0, 0, forward], [side, 0, -side / 2], [0, -side, side / 2], [0, 0, 1]]
    return np.array([mount[:3] @ np.array(local)])


def _upright(segments: Floats, height: float, grey: float) -> Faces:
    """Walls on the given (x1, y1, x2, y2), shaded by the way that they run."""
    along = segments[:, 2:] - segments[:, :2]
    frames = np.zeros((len(segments), 3, 3))
    frames[:, :2, 0], frames[:, :2, 2] = along, segments[:, :2]
    frames[:, 2, 1], frames[:, 2, 2] = -height, height
    return Faces.plain(frames, grey + SHADING * np.cos(2 * np.arctan2(along[:, 1], along[:, 0])))


def _prism(radius: float, height: float) -> Faces:
    angles = np.arange(SIDES) * math.tau / SIDES
    rim = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    after = np.roll(rim, -1, axis=0)
    # Each pair of opposite sides spans a rectangle, and together these cover the lid.
    lid = np.zeros((SIDES, 3, 3))
    lid[:, :2] = np.stack([after - rim, -after - rim, rim], axis=2)
    lid[:, 2, 2] = height
    sides = _upright(np.hstack([rim, after]), height, CHASSIS)
    return Faces.joined([sides, Faces.plain(lid[: SIDES // 2], CHASSIS + 2 * SHADING)])


@compiled
def _in_sight(walls: Floats, x: float, y: float) -> NDArray[np.int64]:
    """The walls that some line of sight from (x, y) meets first."""
    nearest, owner = np.full(SIGHT_LINES, np.inf), np.full(SIGHT_LINES, -1)
    step = math.tau / SIGHT_LINES
    for wall in range(len(walls)):
        ax, ay, bx, by = (
            walls[wall, 0] - x,
            walls[wall, 1] - y,
            walls[wall, 2] - x,
            walls[wall, 3] - y,
        )
        area = ax * by - ay * bx
        start = math.atan2(ay, ax)
        end = start + math.atan2(area, ax * bx + ay * by)
        for turn in range(
            math.ceil(min(start, end) / step), math.floor(max(start, end) / step) + 1
        ):
            line = turn % SIGHT_LINES
            distance = area / (_COS[line] * (by - ay) - _SIN[line] * (bx - ax))
            if 0 < distance < nearest[line]:
                nearest[line], owner[line] = distance, wall
    seen = np.zeros(len(walls) + 1, dtype=np.bool_)
    seen[owner] = True
    return np.flatnonzero(seen[:-1])


_COS = np.cos(np.arange(SIGHT_LINES) * math.tau / SIGHT_LINES)
_SIN = np.sin(np.arange(SIGHT_LINES) * math.tau / SIGHT_LINES)
