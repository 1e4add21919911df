"""The map that SLAM keeps: an occupancy grid that knows where in each cell the surfaces lie."""

import itertools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from saras.geometry import ORIGIN, Disc, Floats, Pose
from saras.navigation.grid import Grid
from saras.navigation.slam import cells, rays
from saras.navigation.slam.patches import Sweep, extent, place

_MARGIN = 2  # cells kept beyond the outermost return
_LEAST_GROWTH = 4
_SHARP_RANGE = 2.0  # metres at which errors of heading blur a return as much as noise does


class Reading(NamedTuple):
    """A sweep laid on the map and not yet added to it. It holds until the map next grows."""

    patches: Floats
    weights: Floats
    missed: NDArray[np.int32]
    verdict: rays.Verdict


class SurfaceMap:
    """Cells along the axes of the map frame, of which `corner` is the lowest (x, y)."""

    def __init__(self, corner: Pose, resolution: float) -> None:
        self.resolution = float(resolution)
        self.cells = cells.Cells.unknown(1, 1)
        self.grid = Grid(self.cells.log_odds, resolution, Pose(float(corner.x), float(corner.y)))
        self._visits = itertools.count(1)

    @classmethod
    def around(cls, pose: Pose, resolution: float) -> "SurfaceMap":
        """An empty map, whose cells' edges lie on multiples of the resolution."""
        x, y = (math.floor(value / resolution) * resolution for value in pose[:2])
        empty = cls(Pose(x, y), resolution)
        empty.cover(np.array([pose[:2]]))
        return empty

    @classmethod
    def from_grid(cls, grid: Grid, resolution: float) -> "SurfaceMap":
        """A saved map, resampled. Its surfaces are taken to run through the middles of cells."""
        known = np.argwhere(grid.log_odds != 0)
        if not len(known):
            return cls.around(grid.origin, resolution)
        points = grid.centres_of(known)
        shift = (points[0] - grid.origin[:2]) // resolution * resolution
        adopted = cls(Pose(*(shift + grid.origin[:2])), resolution)
        adopted.cover(points)
        layers = adopted.cells
        everywhere = np.indices(layers.trust.shape).reshape(2, -1).T
        sources = grid.cells_of(adopted.grid.centres_of(everywhere)) + 1
        bordered = np.pad(grid.log_odds, 1)
        rows, columns = np.clip(sources, 0, np.array(bordered.shape) - 1).T
        state = np.sign(bordered[rows, columns]).reshape(layers.trust.shape)
        patches = place(_outline(grid), adopted.local(grid.origin))
        cells.add_hits(layers, resolution, patches, np.ones(len(patches)), next(adopted._visits))
        state[layers.trust > 0] = 1
        layers.log_odds[:] = cells.CERTAIN * state
        layers.trust[:] = cells.MOST_TRUST * np.where(state < 0, -1, layers.trust)
        return adopted

    def local(self, pose: Pose) -> Pose:
        """A pose of the map frame, from the grid's corner."""
        return Pose(pose.x - self.grid.origin.x, pose.y - self.grid.origin.y, float(pose.theta))

    def cover(self, points: Floats, pose: Pose = ORIGIN) -> None:
        """Grow, if need be, to hold points in the pose's frame. Larger maps grow by more."""
        corner, shape = self.grid.origin, self.cells.trust.shape
        bounds, growth = extent(points, self.local(pose)), []
        for (least, most), size in zip((bounds[1::2], bounds[::2]), shape, strict=True):
            below = _MARGIN - math.floor(least / self.resolution)
            above = math.floor(most / self.resolution) + _MARGIN + 1 - size
            chunk = max(_LEAST_GROWTH, size // 16)
            growth.append([max(lack, chunk) if lack > 0 else 0 for lack in (below, above)])
        (down, up), (left, right) = growth
        if down or up or left or right:
            grown = cells.Cells.unknown(shape[0] + down + up, shape[1] + left + right)
            kept = np.s_[down : down + shape[0], left : left + shape[1]]
            for new, old in zip(grown, self.cells, strict=True):
                np.asarray(new)[kept] = old
            origin = Pose(corner.x - left * self.resolution, corner.y - down * self.resolution)
            self.cells, self.grid = grown, Grid(grown.log_odds, self.resolution, origin)

    def read(self, sweep: Sweep, pose: Pose) -> Reading:
        """Compare a sweep, taken at `pose`, with the map."""
        local, visit = self.local(pose), next(self._visits)
        patches = place(sweep.patches, local)
        hits = rays.judge_hits(self.cells, self.resolution, patches, visit)
        x, y, _ = local @ sweep.lidar
        missed, pierced = rays.find_misses(
            self.cells, self.resolution, x, y, local.place(sweep.ends), sweep.step, visit
        )
        weights = 1 / (1 + (sweep.patches[:, 0] ** 2 + sweep.patches[:, 1] ** 2) / _SHARP_RANGE**2)
        verdict = rays.Verdict(hits.agreeing, hits.conflicting + pierced)
        return Reading(patches, weights, missed, verdict)

    def make_room(self, sweep: Sweep, pose: Pose) -> None:
        self.cover(np.concatenate((sweep.ends, sweep.patches[:, :2], [sweep.lidar[:2]])), pose)

    def add(self, reading: Reading) -> None:
        """Map a reading, for which room was made before it was read."""
        cells.add_misses(self.cells, reading.missed)
        cells.add_hits(
            self.cells, self.resolution, reading.patches, reading.weights, next(self._visits)
        )

    def draw(self, sweep: Sweep, pose: Pose) -> None:
        """Map a sweep whose pose is not in doubt."""
        self.make_room(sweep, pose)
        self.add(self.read(sweep, pose))

    def judge(self, patches: Floats, pose: Pose) -> rays.Verdict:
        """How patches, in the frame of `pose`, sit on the map."""
        placed = place(patches, self.local(pose))
        return rays.judge_hits(self.cells, self.resolution, placed, next(self._visits))

    def is_bare(self, place: Pose) -> bool:
        """Whether the floor has been seen there."""
        x, y, _ = self.local(place)
        row, column = math.floor(y / self.resolution), math.floor(x / self.resolution)
        rows, columns = self.cells.trust.shape
        return bool(0 <= row < rows and 0 <= column < columns and self.cells.trust[row, column] < 0)

    def erase(self, disc: Disc) -> bool:
        """Forget each cell whose surfaces all lie within the disc. False if there was none."""
        x, y, _ = self.local(Pose(disc.x, disc.y))
        reach = disc.radius + self.resolution
        top, left = (max(math.floor((value - reach) / self.resolution), 0) for value in (y, x))
        side = math.ceil(2 * reach / self.resolution) + 1
        window = self.cells.log_odds[top : top + side, left : left + side]
        erased = False
        for row, column in np.argwhere(window > 0) + np.array([top, left]):
            facets = self.cells.facets[row, column]
            across = (column + 0.5) * self.resolution + facets["x"] - x
            up = (row + 0.5) * self.resolution + facets["y"] - y
            if not (np.hypot(across, up)[facets["weight"] > 0] > disc.radius).any():
                cells.forget(self.cells, row, column)
                erased = True
        return erased

    def appeal(self) -> NDArray[np.float32]:
        """What a point gains by landing on each cell: up to 1 on a wall, and -2 on bare floor."""
        nearness = self.cells.nearness
        return np.where((self.cells.trust < 0) & (nearness < 0.1), np.float32(-2), nearness)

    def trusted_patches(self) -> Floats:
        """The facets that can be steered by, as patches in the map frame."""
        facets = self._facets()
        return np.ascontiguousarray(facets[facets[:, 5] > 0, :4])

    def surface(self) -> Floats:
        """The middle and both ends of every facet, as (n, 2) points in the map frame."""
        x, y, normal_x, normal_y, half_length, _ = self._facets().T
        scale = half_length / np.maximum(np.hypot(normal_x, normal_y), 1e-9)
        middles, along = np.column_stack((x, y)), np.column_stack((-normal_y, normal_x))
        along *= scale[:, None]
        return np.concatenate((middles - along, middles, middles + along))

    def _facets(self) -> Floats:
        facets = cells.list_facets(self.cells, self.resolution)
        facets[:, :2] += self.grid.origin[:2]
        return facets


def _outline(grid: Grid) -> Floats:
    """A patch, in the grid's own frame, for each side of an occupied cell that is in the open."""
    occupied = np.pad(grid.occupied, 1, constant_values=True)
    free = np.pad(grid.free, 1)
    rows, columns = np.nonzero(grid.occupied)
    middles = (np.column_stack((columns, rows)) + 0.5) * grid.resolution
    normals = ((1, 0), (0, 1), (-1, 0), (0, -1))
    sides = [(rows + 1 + up, columns + 1 + across) for across, up in normals]
    # An obstacle with no free neighbour must still have a surface, for the planner to avoid.
    unseen = ~np.any([free[side] for side in sides], axis=0)
    outline = []
    for normal, side in zip(normals, sides, strict=True):
        points = middles[free[side] | (unseen & ~occupied[side])]
        outline.append(np.column_stack((points, np.tile(normal, (len(points), 1)))))
    return np.concatenate(outline)
