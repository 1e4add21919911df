"""Which cells a scan sees through.

A ray that merely crosses an occupied cell proves nothing: it may graze a thin wall, or pass its
end. The cell is missed only when the rays on both sides of each of its facets run well past it.
Rays are walked cell by cell (Amanatides and Woo, "A fast voxel traversal algorithm", 1987).
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from saras.geometry import Floats
from saras.navigation.compiled import compiled
from saras.navigation.slam.cells import Cells

_SHORT_OF_THE_END = 0.035  # metres of a ray that noise leaves in doubt
_WELL_PAST = 0.05
_DOUBT_PER_METRE = 0.015
_FACET_REACH = 0.025  # how far to each side of a facet the rays must be clear
_THINNEST_WALL = 0.018
_ON_A_WALL = 0.3  # the least nearness of a cell that touches an obstacle


class Verdict(NamedTuple):
    """How many cells bear a scan out, and how many contradict it."""

    agreeing: int
    conflicting: int


@compiled
def _passes(fan: Floats, ray: int, step: float, x: float, y: float, facet: Any) -> bool:
    """Whether the rays round this one run past a facet at (x, y) from the lidar."""
    reach = math.sqrt(x * x + y * y)
    spacing = reach * step
    if spacing > _THINNEST_WALL:
        # A thin thing could hide between two rays, unless it faces us and a ray strikes it fairly.
        facing = abs(x * facet["nx"] + y * facet["ny"]) / reach
        if facing < 0.5 or abs(x * fan[ray, 1] - y * fan[ray, 0]) > _THINNEST_WALL:
            return False
    for way in (-1, 1):
        for count in range(len(fan) // 2):
            other = (ray + way * count) % len(fan)
            aside = abs(x * fan[other, 1] - y * fan[other, 0])
            if fan[other, 2] < reach * (1 + _DOUBT_PER_METRE) + _WELL_PAST:
                return False
            if count and aside > _FACET_REACH:
                ahead = x * fan[other, 0] + y * fan[other, 1]
                if ahead < 0 or aside > 3 * (_FACET_REACH + spacing):
                    return False  # the returns have a gap here
                break
    return True


@compiled
def _fan_of(ends: Floats, x: float, y: float) -> Floats:
    """Rows of (direction x, direction y, range)."""
    fan = np.empty((len(ends), 3))
    for ray in range(len(ends)):
        reach = math.sqrt((ends[ray, 0] - x) ** 2 + (ends[ray, 1] - y) ** 2)
        fan[ray, 0], fan[ray, 1] = (ends[ray, 0] - x) / reach, (ends[ray, 1] - y) / reach
        fan[ray, 2] = reach
    return fan


@compiled
def _clear_length(fan: Floats, ray: int, step: float) -> float:
    """How much of a ray is surely in the open. Along a wall, its shorter neighbour decides."""
    length = fan[ray, 2]
    aside = min(int(0.5 * _SHORT_OF_THE_END / (length * step)) + 1, 3)
    for other in range(ray - aside, ray + aside + 1):
        length = min(length, fan[other % len(fan), 2])
    return float(length - _SHORT_OF_THE_END)


@compiled
def judge_hits(cells: Cells, resolution: float, patches: Floats, visit: int) -> Verdict:
    """Count the cells where patches meet an obstacle, and those where they meet bare floor."""
    _, trust, nearness, visits, _ = cells
    agreeing = conflicting = 0
    for index in range(len(patches)):
        row = math.floor(patches[index, 1] / resolution)
        column = math.floor(patches[index, 0] / resolution)
        if not (0 <= row < trust.shape[0] and 0 <= column < trust.shape[1]):
            continue
        if visits[row, column] != visit:
            visits[row, column] = visit
            if nearness[row, column] > _ON_A_WALL:
                agreeing += 1
            elif trust[row, column] < 0:
                conflicting += 1
    return Verdict(agreeing, conflicting)


@compiled
def find_misses(
    cells: Cells, resolution: float, x: float, y: float, ends: Floats, step: float, visit: int
) -> tuple[NDArray[np.int32], int]:
    """The cells that rays from (x, y) show to be empty, and how many were trusted obstacles.

    Cells that this visit has already marked, as it has those with hits, are passed over.
    """
    log_odds, trust, _, visits, facets = cells
    rows, columns = trust.shape
    fan = _fan_of(ends, x, y)
    missed = np.empty((int(1.5 * fan[:, 2].sum() / resolution) + 3 * len(fan), 2), np.int32)
    count = pierced = 0
    for ray in range(len(fan)):
        row, column = math.floor(y / resolution), math.floor(x / resolution)
        dx, dy, length = fan[ray, 0], fan[ray, 1], _clear_length(fan, ray, step)
        per_column, per_row = resolution / abs(dx), resolution / abs(dy)
        next_column = ((column + (dx > 0)) * resolution - x) / dx if dx else np.inf
        next_row = ((row + (dy > 0)) * resolution - y) / dy if dy else np.inf
        travelled = 0.0
        while travelled < length and 0 <= row < rows and 0 <= column < columns:
            if visits[row, column] != visit:
                empty = log_odds[row, column] <= 0
                for slot in range(0 if empty else facets.shape[2]):
                    facet = facets[row, column, slot]
                    if facet["weight"] == 0:
                        break
                    to_x = (column + 0.5) * resolution + facet["x"] - x
                    to_y = (row + 0.5) * resolution + facet["y"] - y
                    empty = _passes(fan, ray, step, to_x, to_y, facet)
                    if not empty:
                        break
                if empty:
                    visits[row, column] = visit
                    missed[count, 0], missed[count, 1] = row, column
                    count, pierced = count + 1, pierced + (trust[row, column] > 0)
            if next_column < next_row:
                travelled, next_column = next_column, next_column + per_column
                column += 1 if dx > 0 else -1
            else:
                travelled, next_row = next_row, next_row + per_row
                row += 1 if dy > 0 else -1
    return missed[:count], pierced
