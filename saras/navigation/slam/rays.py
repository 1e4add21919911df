"""Which cells a scan sees through.

A ray that merely crosses an occupied cell proves nothing: it may graze a thin wall, or pass its
end. The cell is missed only when the rays on both sides of each of its facets run well past it.
Likewise an unknown cell is free only if no ray through any part of it stops short.
Rays are walked cell by cell (Amanatides and Woo, "A fast voxel traversal algorithm", 1987).
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled, inlined
from saras.geometry import Floats
from saras.navigation.slam.cells import Cells

_CELL_SHARE = 0.4  # how far to each side of a cell's middle the rays must be clear
_WELL_PAST = 0.05
_DOUBT_PER_METRE = 0.015
_FACET_REACH = 0.025  # how far to each side of a facet the rays must be clear
_THINNEST_WALL = 0.018
_ON_A_WALL = 0.3  # the least nearness of a cell that touches an obstacle


class Verdict(NamedTuple):
    """How many cells bear a scan out, and how many contradict it."""

    agreeing: int
    conflicting: int


@inlined
def _clear_round(
    fan: Floats, ray: int, x: float, y: float, half_width: float, length: float
) -> tuple[bool, float]:
    """Whether the rays that pass near (x, y), and the next on each side, are all so long.

    Also how far aside those outermost rays pass, which is large where returns are missing.
    """
    reach, widest = math.sqrt(x * x + y * y), 0.0
    for way in (-1, 1):
        aside = np.inf
        for count in range(len(fan) // 2):
            other = ray + way * count
            other -= len(fan) * (other >= len(fan))  # a negative index wraps by itself
            if x * fan[other, 0] + y * fan[other, 1] < 0:
                aside = reach
                break
            before, aside = aside, abs(x * fan[other, 1] - y * fan[other, 0])
            approaching = aside < before
            if fan[other, 2] < length and not (approaching and aside > half_width):
                return False, widest
            if aside > half_width and not approaching:
                break
        widest = max(widest, aside)
    return True, widest


@inlined
def _floor_is_bare(fan: Floats, ray: int, x: float, y: float, resolution: float) -> bool:
    """Whether the whole of a cell, with its middle at (x, y) from the lidar, is in the open."""
    reach = math.sqrt(x * x + y * y)
    if reach < resolution:
        return True
    return _clear_round(fan, ray, x, y, _CELL_SHARE * resolution, reach + resolution / 2)[0]


@compiled
def _facet_is_gone(fan: Floats, ray: int, step: float, x: float, y: float, facet: Any) -> bool:
    """Whether the rays run past a facet that is at (x, y) from the lidar."""
    reach = math.sqrt(x * x + y * y)
    spacing = reach * step
    if spacing > _THINNEST_WALL:
        # A thin thing could hide between two rays, unless it faces us and a ray strikes it fairly.
        facing = abs(x * facet["nx"] + y * facet["ny"]) / reach
        if facing < 0.5 or abs(x * fan[ray, 1] - y * fan[ray, 0]) > _THINNEST_WALL:
            return False
    length = reach * (1 + _DOUBT_PER_METRE) + _WELL_PAST
    clear, widest = _clear_round(fan, ray, x, y, _FACET_REACH, length)
    return clear and widest < 3 * (_FACET_REACH + spacing)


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
        dx, dy, length = fan[ray, 0], fan[ray, 1], fan[ray, 2]
        per_column, per_row = resolution / abs(dx), resolution / abs(dy)
        next_column = ((column + (dx > 0)) * resolution - x) / dx if dx else np.inf
        next_row = ((row + (dy > 0)) * resolution - y) / dy if dy else np.inf
        travelled = 0.0
        while travelled < length and 0 <= row < rows and 0 <= column < columns:
            if visits[row, column] != visit:
                middle_x, middle_y = (column + 0.5) * resolution - x, (row + 0.5) * resolution - y
                empty = False
                if log_odds[row, column] <= 0:
                    visits[row, column] = visit
                    empty = _floor_is_bare(fan, ray, middle_x, middle_y, resolution)
                for slot in range(facets.shape[2] if log_odds[row, column] > 0 else 0):
                    facet = facets[row, column, slot]
                    if facet["weight"] > 0:
                        to_x, to_y = middle_x + facet["x"], middle_y + facet["y"]
                        empty = _facet_is_gone(fan, ray, step, to_x, to_y, facet)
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
