"""The occupancy grid."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from saras.geometry import ORIGIN, Floats, Pose

Mask = NDArray[np.bool_]


@dataclass
class Grid:
    """Log-odds by [row, column]: above zero is occupied, below is free, and zero is unknown.

    `origin` is the outer corner of cell [0, 0]; columns run along its x axis and rows along its y.
    A grid grows by whole cells, so a cell's place in the world never changes.
    """

    log_odds: NDArray[np.float32]
    resolution: float = 0.05
    origin: Pose = ORIGIN

    @property
    def occupied(self) -> Mask:
        return self.log_odds > 0

    @property
    def free(self) -> Mask:
        return self.log_odds < 0

    def cells_of(self, points: Floats) -> NDArray[np.int64]:
        """The (row, column) of each (x, y). They may lie off the grid."""
        local = self.origin.inverse().place(points)
        return np.floor(local[..., ::-1] / self.resolution).astype(np.int64)

    def centres_of(self, cells: NDArray[np.int64]) -> Floats:
        """The (x, y) of the middle of each (row, column)."""
        return self.origin.place((cells[..., ::-1] + 0.5) * self.resolution)
