"""What a map knows about each cell, and how hits and misses change it.

A wall may be thinner than a cell, and be seen from both sides. So beside its log-odds a cell keeps
up to three facets: the running mean of the patches in it that face one way.

The log-odds follow the world quickly, for planning. `trust` follows it slowly, for localising:
what stands where the floor was lately seen bare, as another robot does, is not steered by.

Positions here are in metres from the outer corner of cell [0, 0].
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled
from saras.geometry import Floats

HIT, MISS, SEEN_THROUGH, CERTAIN = 0.9, -0.4, -1.3, 3.5
MOST_TRUST = 15
_VACATED_TRUST = -5
_FLAT = 0.9  # the least length of a fitted normal
_STRAY_SHARE, _STRAY_REACH = 0.1, 0.045
_BLUR = 2  # cells over which `nearness` fades

# x and y are from the cell's middle, and `square` is the mean of x^2 + y^2.
FACET = np.dtype([(name, np.float32) for name in ("weight", "x", "y", "nx", "ny", "square")])


class Cells(NamedTuple):
    """Layers by [row, column]. `nearness` falls from 1 on a trusted obstacle to 0 away from all."""

    log_odds: NDArray[np.float32]
    trust: NDArray[np.int8]
    nearness: NDArray[np.float32]
    visits: NDArray[np.int32]  # the last pass to touch each cell, so that it counts once
    facets: NDArray[Any]

    @classmethod
    def unknown(cls, rows: int, columns: int) -> "Cells":
        kinds = (np.float32, np.int8, np.float32, np.int32)
        layers: list[Any] = [np.zeros((rows, columns), kind) for kind in kinds]
        return cls._make([*layers, np.zeros((rows, columns, 3), FACET)])


@compiled
def _refresh_nearness(cells: Cells, row: int, column: int) -> None:
    """Work `nearness` out afresh, round a cell that has gained or lost trust."""
    trust, nearness = cells.trust, cells.nearness
    rows, columns = trust.shape
    for y in range(max(row - _BLUR, 0), min(row + _BLUR + 1, rows)):
        for x in range(max(column - _BLUR, 0), min(column + _BLUR + 1, columns)):
            least = 99
            for near_y in range(max(y - _BLUR, 0), min(y + _BLUR + 1, rows)):
                for near_x in range(max(x - _BLUR, 0), min(x + _BLUR + 1, columns)):
                    if trust[near_y, near_x] > 0:
                        least = min(least, (near_y - y) ** 2 + (near_x - x) ** 2)
            nearness[y, x] = math.exp(-least / 2) if least < 99 else 0.0


@compiled
def _facet_facing(facets: NDArray[Any], row: int, column: int, nx: float, ny: float) -> Any:
    """The cell's facet that faces most nearly this way, or a fresh one if none does."""
    length = math.sqrt(nx * nx + ny * ny)
    best, best_cosine = 0, -1.0
    for slot in range(facets.shape[2]):
        facet = facets[row, column, slot]
        if facet["weight"] == 0:
            return facets[row, column, best] if best_cosine > 0.5 * (length > _FLAT) else facet
        its_length = math.sqrt(facet["nx"] ** 2 + facet["ny"] ** 2)
        cosine = (nx * facet["nx"] + ny * facet["ny"]) / (length * its_length)
        if cosine > best_cosine:
            best, best_cosine = slot, cosine
    return facets[row, column, best]


@compiled
def add_hits(cells: Cells, resolution: float, patches: Floats, weights: Floats, visit: int) -> None:
    """Add patches, which must lie on the map."""
    log_odds, trust, _, visits, facets = cells
    for index in range(len(patches)):
        row, column = int(patches[index, 1] / resolution), int(patches[index, 0] / resolution)
        x = patches[index, 0] - (column + 0.5) * resolution
        y = patches[index, 1] - (row + 0.5) * resolution
        nx, ny = patches[index, 2], patches[index, 3]
        facet = _facet_facing(facets, row, column, nx, ny)
        facet["weight"] += weights[index]
        share = weights[index] / facet["weight"]
        facet["x"] += share * (x - facet["x"])
        facet["y"] += share * (y - facet["y"])
        facet["nx"] += share * (nx - facet["nx"])
        facet["ny"] += share * (ny - facet["ny"])
        facet["square"] += share * (x * x + y * y - facet["square"])
        if visits[row, column] != visit:
            visits[row, column] = visit
            log_odds[row, column] = min(max(log_odds[row, column], 0.0) + HIT, CERTAIN)
            trust[row, column] = min(trust[row, column] + 1, MOST_TRUST)
            if trust[row, column] == 1:
                _refresh_nearness(cells, row, column)


@compiled
def forget(cells: Cells, row: int, column: int) -> None:
    """Make an occupied cell unknown."""
    cells.log_odds[row, column] = 0.0
    cells.trust[row, column] = min(cells.trust[row, column], 0)
    for slot in range(cells.facets.shape[2]):
        cells.facets[row, column, slot]["weight"] = 0.0
    _refresh_nearness(cells, row, column)


@compiled
def add_misses(cells: Cells, missed: NDArray[np.int32]) -> None:
    """Count a miss against each (row, column)."""
    log_odds, trust = cells.log_odds, cells.trust
    for index in range(len(missed)):
        row, column = missed[index, 0], missed[index, 1]
        if log_odds[row, column] > -SEEN_THROUGH:
            log_odds[row, column] += SEEN_THROUGH
            continue
        if log_odds[row, column] > 0:
            forget(cells, np.int64(row), np.int64(column))  # type: ignore[arg-type]
            trust[row, column] = min(trust[row, column], _VACATED_TRUST)
        log_odds[row, column] = max(log_odds[row, column] + MISS, -CERTAIN)
        trust[row, column] = max(trust[row, column] - 1, -MOST_TRUST)


@compiled
def _is_stray(cells: Cells, resolution: float, row: int, column: int, facet: Any) -> bool:
    """Whether a facet is just the noisiest few returns from a far heavier one beside it."""
    log_odds, facets = cells.log_odds, cells.facets
    rows, columns, slots = facets.shape
    for y in range(max(row - 1, 0), min(row + 2, rows)):
        for x in range(max(column - 1, 0), min(column + 2, columns)):
            for slot in range(slots if log_odds[y, x] > 0 else 0):
                other = facets[y, x, slot]
                if facet["weight"] < _STRAY_SHARE * other["weight"]:
                    dx = (x - column) * resolution + other["x"] - facet["x"]
                    dy = (y - row) * resolution + other["y"] - facet["y"]
                    facing = facet["nx"] * other["nx"] + facet["ny"] * other["ny"]
                    if facing > 0 and dx * dx + dy * dy < _STRAY_REACH**2:
                        return True
    return False


@compiled
def list_facets(cells: Cells, resolution: float) -> Floats:
    """Rows of (x, y, normal x, normal y, half length, trust), without the strays."""
    log_odds, facets = cells.log_odds, cells.facets
    rows, columns, slots = facets.shape
    listed = np.empty((slots * np.count_nonzero(log_odds > 0), 6))
    count = 0
    for row in range(rows):
        for column in range(columns):
            for slot in range(slots if log_odds[row, column] > 0 else 0):
                facet = facets[row, column, slot]
                if facet["weight"] == 0:
                    break
                if _is_stray(cells, resolution, row, column, facet):
                    continue
                variance = max(facet["square"] - facet["x"] ** 2 - facet["y"] ** 2, 0.0)
                listed[count, 0] = (column + 0.5) * resolution + facet["x"]
                listed[count, 1] = (row + 0.5) * resolution + facet["y"]
                listed[count, 2], listed[count, 3] = facet["nx"], facet["ny"]
                listed[count, 4] = math.sqrt(3 * variance)  # as for an even spread along a line
                listed[count, 5] = cells.trust[row, column]
                count += 1
    return listed[:count]
