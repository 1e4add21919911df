"""The ground that robots drive on: where it is solid, and the faces of what is solid.

A maze and an occupancy map are the same thing here, a table of rectangles that are solid or not.
A map's rectangles are all one size; a maze's are thin along its grid lines and wide between them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from saras.geometry import ORIGIN, Floats, Pose
from saras.navigation.grid import Grid, Mask


@dataclass(frozen=True, eq=False)
class Floor:
    """`solid[row, column]` lies between `xs[column : column + 2]` and `ys[row : row + 2]`."""

    solid: Mask
    xs: Floats
    ys: Floats
    origin: Pose = ORIGIN

    @classmethod
    def from_grid(cls, grid: Grid) -> "Floor":
        """All that a map does not show to be free is solid, and so is its rim."""
        solid = np.pad(~grid.free, 1, constant_values=True)
        ys, xs = ((np.arange(count + 1) - 1.0) * grid.resolution for count in solid.shape)
        return cls(solid, xs, ys, grid.origin)

    @cached_property
    def faces(self) -> Floats:
        """Rows of (x1, y1, x2, y2), each as long as it can be, with open floor on its left."""
        solid = np.pad(self.solid, 1)
        below, above = solid[:-1, 1:-1], solid[1:, 1:-1]
        west, east = solid[1:-1, :-1].T, solid[1:-1, 1:].T
        faces = np.concatenate(
            (
                _runs(below & ~above, self.xs, self.ys),
                _runs(above & ~below, self.xs, self.ys)[:, (2, 3, 0, 1)],
                _runs(east & ~west, self.ys, self.xs)[:, (1, 0, 3, 2)],
                _runs(west & ~east, self.ys, self.xs)[:, (3, 2, 1, 0)],
            )
        )
        return self.origin.place(faces.reshape(-1, 2)).reshape(-1, 4)

    def holds(self, place: Pose) -> bool:
        """Whether a place lies within the outline of the floor."""
        x, y, _ = place.seen_from(self.origin)
        return bool(self.xs[0] <= x < self.xs[-1] and self.ys[0] <= y < self.ys[-1])

    def fits(self, place: Pose, radius: float) -> bool:
        """Whether a round body can stand at a place without touching anything."""
        if not self.holds(place):
            return False
        x, y, _ = place.seen_from(self.origin)
        row, column = np.searchsorted(self.ys, y, "right"), np.searchsorted(self.xs, x, "right")
        is_open = not self.solid[row - 1, column - 1]
        return is_open and _distance_to_faces(self.faces, place.x, place.y) > radius

    def room_at(self, x: float, y: float) -> float:
        """The distance from a point to the nearest face."""
        return _compiled_distance()(self.faces, x, y)


def _runs(edges: NDArray[np.bool_], along: Floats, across: Floats) -> Floats:
    """Each unbroken run of `edges[line]`, as (start, line's place, end, line's place)."""
    change = np.diff(np.pad(edges, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    lines, starts = np.nonzero(change > 0)
    _, ends = np.nonzero(change < 0)
    return np.column_stack((along[starts], across[lines], along[ends], across[lines]))


def _distance_to_faces(faces: Floats, x: float, y: float) -> float:
    if len(faces) == 0:
        return math.inf
    to_x, to_y = x - faces[:, 0], y - faces[:, 1]
    run_x, run_y = faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1]
    share = (to_x * run_x + to_y * run_y) / (run_x * run_x + run_y * run_y)
    share = np.minimum(1.0, np.maximum(0.0, share))
    return math.sqrt(((to_x - share * run_x) ** 2 + (to_y - share * run_y) ** 2).min())


@cache
def _compiled_distance() -> Callable[[Floats, float, float], float]:
    from saras.compiled import compiled  # slow to load, and checking a world file needs none

    return compiled(_distance_to_faces)
