"""The distance to the nearest obstacle, finer than a cell.

Each cell remembers its nearest obstacle, and two passes over the grid offer that obstacle to the
neighbours (Danielsson, "Euclidean distance mapping", 1980). An obstacle is a point or a whole cell.
"""

import math

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled
from saras.geometry import Floats
from saras.navigation.grid import Grid

_NO_SITE = -1


class DistanceField:
    """Distances to the `surface` points if there are any, or else to the grid's occupied cells."""

    def __init__(self, grid: Grid, surface: Floats | None = None) -> None:
        self._to_grid, self._resolution = grid.origin.inverse(), grid.resolution
        if surface is None:
            self._sites = np.ascontiguousarray(np.argwhere(grid.occupied)[:, ::-1] + 0.5)
        else:
            self._sites = self._in_cells(surface)
        self._half_side = 0.5 if surface is None else 0.0
        self._nearest, squares = _spread(self._sites, self._half_side, *grid.log_odds.shape)
        self.at_centres: Floats = np.sqrt(squares[1:-1, 1:-1]) * grid.resolution

    def at(self, points: Floats) -> Floats:
        cells = _measure(self._in_cells(points), self._sites, self._half_side, self._nearest)
        return cells * self._resolution

    def _in_cells(self, points: Floats) -> Floats:
        return self._to_grid.place(np.reshape(points, (-1, 2))) / self._resolution


@compiled
def _square_distance(x: float, y: float, site_x: float, site_y: float, half_side: float) -> float:
    return max(abs(x - site_x) - half_side, 0.0) ** 2 + max(abs(y - site_y) - half_side, 0.0) ** 2


@compiled
def _spread(
    sites: Floats, half_side: float, rows: int, columns: int
) -> tuple[NDArray[np.int32], Floats]:
    """Each cell's nearest site and the square of its distance, inside a border one cell wide."""
    nearest = np.full((rows + 2, columns + 2), _NO_SITE, np.int32)
    squares = np.full((rows + 2, columns + 2), np.inf)
    for site in range(len(sites)):
        x, y = sites[site, 0], sites[site, 1]
        top, left = min(max(int(y), 0), rows - 1), min(max(int(x), 0), columns - 1)
        for row in range(top, top + 3):
            for column in range(left, left + 3):
                square = _square_distance(column - 0.5, row - 0.5, x, y, half_side)
                if square < squares[row, column]:
                    nearest[row, column], squares[row, column] = site, square

    for step in (1, -1):
        for count in range(rows):
            row = 1 + count if step > 0 else rows - count
            for way in (step, -step):
                for along in range(columns):
                    column = 1 + along if way > 0 else columns - along
                    behind, above = nearest[row, column - way], nearest[row - step, column]
                    for site in (behind, above, nearest[row - step, column + way]):
                        if site == _NO_SITE or site == nearest[row, column]:
                            continue
                        x, y = sites[site, 0], sites[site, 1]
                        square = _square_distance(column - 0.5, row - 0.5, x, y, half_side)
                        if square < squares[row, column]:
                            nearest[row, column], squares[row, column] = site, square
    return nearest, squares


@compiled
def _measure(points: Floats, sites: Floats, half_side: float, nearest: NDArray[np.int32]) -> Floats:
    """The distance from each point to the nearest of the sites that the cells round it know."""
    rows, columns = nearest.shape
    distances = np.empty(len(points))
    for index in range(len(points)):
        x, y = points[index, 0], points[index, 1]
        top, left = min(max(int(y), 0), rows - 3), min(max(int(x), 0), columns - 3)
        least = np.inf
        for row in range(top, top + 3):
            for column in range(left, left + 3):
                site = nearest[row, column]
                if site != _NO_SITE:
                    square = _square_distance(x, y, sites[site, 0], sites[site, 1], half_side)
                    least = min(least, square)
        distances[index] = math.sqrt(least)
    return distances
