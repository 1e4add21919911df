"""How much of a world a map shows."""

from collections.abc import Sequence

import numpy as np
from scipy import ndimage

from saras.drivers.sim.floor import Floor
from saras.drivers.sim.scene import Solid
from saras.geometry import Floats, Pose
from saras.navigation.grid import Grid

SAMPLING = 0.02  # metres between the places that are counted
SQUEEZE = 0.03  # a passage that leaves a robot less than this on each side is no way through
_NEAR_A_WALL = 1.5  # cells from a wall, within which a map may rightly show floor as occupied


class ReachableFloor:
    """All the floor that a round robot could sweep, setting out from one place."""

    def __init__(self, floor: Floor, start: Pose, radius: float, others: Sequence[Solid]) -> None:
        xs, ys = (np.arange(e[0] + SAMPLING / 2, e[-1], SAMPLING) for e in (floor.xs, floor.ys))
        rows, columns = np.searchsorted(floor.ys, ys) - 1, np.searchsorted(floor.xs, xs) - 1
        open_floor = ~floor.solid[np.ix_(rows, columns)]
        for other in others:
            x, y, _ = other.pose.seen_from(floor.origin)
            open_floor &= np.hypot(xs - x, ys[:, None] - y) > other.radius
        room = ndimage.distance_transform_edt(np.pad(open_floor, 1), SAMPLING)[1:-1, 1:-1]
        room -= SAMPLING / 2
        regions, _ = ndimage.label(room >= radius + SQUEEZE)
        x, y, _ = start.seen_from(floor.origin)
        nearest = np.where(regions > 0, np.hypot(xs - x, ys[:, None] - y), np.inf).argmin()
        away = ndimage.distance_transform_edt(regions != regions.flat[nearest], SAMPLING)
        rows, columns = np.nonzero(open_floor & (away <= radius + SQUEEZE))
        self.points: Floats = floor.origin.place(np.column_stack((xs[columns], ys[rows])))
        self._room = room[rows, columns]

    def share_on(self, grid: Grid) -> float:
        """The share that a map shows as free, or as the wall that truly stands beside it."""
        bordered = np.pad(grid.log_odds, 1)
        cells = (grid.cells_of(self.points) + 1).clip(0, np.array(bordered.shape) - 1)
        shown = bordered[tuple(cells.T)]
        beside_a_wall = self._room < _NEAR_A_WALL * grid.resolution
        return float(((shown < 0) | ((shown > 0) & beside_a_wall)).mean())
