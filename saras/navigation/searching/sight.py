"""Lines of sight across a grid. Positions are in cells, as (row, column), and may be fractional.

Every function casts the same fan of rays, so what one promises, another finds.
"""

import math

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled, inlined
from saras.geometry import Floats

RAYS = 256
RAY_ANGLE = math.tau / RAYS
_SINES, _COSINES = np.sin(np.arange(RAYS) * RAY_ANGLE), np.cos(np.arange(RAYS) * RAY_ANGLE)
UNKNOWN_DEPTH = 8  # cells of unmapped space that a ray is credited with crossing

LogOdds = NDArray[np.float32]
Cells = NDArray[np.int64]


@inlined
def _cast(
    log_odds: LogOdds, row: float, column: float, ray: int, reach: float, depth: int, out: Cells
) -> int:
    """Write the cells that a ray crosses before it meets an obstacle, and return their number.

    It steps one side at a time (Amanatides and Woo, 1987), so it cannot slip through a diagonal.
    """
    down, across = _SINES[ray % RAYS], _COSINES[ray % RAYS]
    r, c = math.floor(row), math.floor(column)
    per_row, per_column = 1.0 / max(abs(down), 1e-9), 1.0 / max(abs(across), 1e-9)
    next_row = (r + 1 - row if down > 0 else row - r) * per_row
    next_column = (c + 1 - column if across > 0 else column - c) * per_column
    count, travelled = 0, 0.0
    while travelled <= reach and 0 <= r < log_odds.shape[0] and 0 <= c < log_odds.shape[1]:
        if log_odds[r, c] == 0:
            depth -= 1
        if log_odds[r, c] > 0 or depth < 0:
            break
        out[count, 0], out[count, 1] = r, c
        count += 1
        if next_row < next_column:
            travelled, r, next_row = next_row, r + (1 if down > 0 else -1), next_row + per_row
        else:
            travelled, c = next_column, c + (1 if across > 0 else -1)
            next_column += per_column
    return count


@compiled
def visible(
    log_odds: LogOdds, place: Floats, heading: float, half_angle: float, reach: float, depth: int
) -> Cells:
    """The cells in a wedge of sight, each once."""
    span = int(reach) + 2
    ray = np.empty((2 * span + 2, 2), np.int64)
    taken = np.zeros((2 * span + 1, 2 * span + 1), np.bool_)
    cells = np.empty((taken.size, 2), np.int64)
    middle, half, count = round(heading / RAY_ANGLE), int(half_angle / RAY_ANGLE), 0
    for index in range(middle - half, middle + half + 1):
        for k in range(_cast(log_odds, place[0], place[1], index, reach, depth, ray)):
            r, c = ray[k, 0] - int(place[0]) + span, ray[k, 1] - int(place[1]) + span
            if not taken[r, c]:
                taken[r, c] = True
                cells[count, 0], cells[count, 1] = ray[k, 0], ray[k, 1]
                count += 1
    return cells[:count]


@compiled
def gains(
    log_odds: LogOdds, worth: NDArray[np.float32], place: Floats, half_angle: float, reach: float
) -> Floats:
    """For each ray's heading, the worth of the cells in the wedge around it."""
    ray = np.empty((2 * int(reach) + 6, 2), np.int64)
    along = np.zeros(RAYS)
    for index in range(RAYS):
        # A far cell is crossed by fewer rays than a near one, so each crossing counts for more.
        share = RAY_ANGLE / (abs(_SINES[index]) + abs(_COSINES[index])) ** 2
        for k in range(_cast(log_odds, place[0], place[1], index, reach, UNKNOWN_DEPTH, ray)):
            along[index] += worth[ray[k, 0], ray[k, 1]] * share * k
    half = int(half_angle / RAY_ANGLE)
    totals = np.empty(RAYS)
    total = along[: half + 1].sum() + along[RAYS - half :].sum()
    for index in range(RAYS):
        totals[index] = total
        total += along[(index + half + 1) % RAYS] - along[index - half]
    return totals
