"""A* over (cell, heading), with eight headings and no cutting of corners.

A step costs its length in cells times the toll of the cell that it enters, plus a price for each
eighth of a turn. An arrival is dropped when the cell's cheapest arrival could turn to the same
heading for less, so few of the eight headings are ever explored, and just one if turning is free.
(Hart, Nilsson and Raphael, "A formal basis for the heuristic determination of minimum cost paths".)
"""

import heapq
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from saras.geometry import Floats
from saras.navigation.compiled import compiled

NO_GOAL = -1
_DIAGONAL = math.sqrt(2.0)
_ROW_STEPS = np.array([0, 1, 1, 1, 0, -1, -1, -1])
_COLUMN_STEPS = np.array([1, 1, 0, -1, -1, -1, 0, 1])
_ROUNDING = 1e-9

Bytes = NDArray[np.uint8]


class Terrain(NamedTuple):
    """Flattened rows of `width` cells, walled round with infinite tolls.

    `shortfall` is how much too near an obstacle a cell is. No step may increase it, so a robot that
    starts too near a wall can leave, and no other can come so near.
    """

    tolls: NDArray[np.float32]
    shortfall: NDArray[np.float32]
    width: int


class Arrivals(NamedTuple):
    """Each cell's least cost, the heading that has it, and the heading before each heading."""

    costs: Floats
    headings: Bytes
    previous: Bytes


@compiled
def _eighths_between(first: int, second: int) -> int:
    turn = (first - second) & 7
    return min(turn, 8 - turn)


@compiled
def _octile(rows: int, columns: int) -> float:
    return max(abs(rows), abs(columns)) + (_DIAGONAL - 1.0) * min(abs(rows), abs(columns))


@compiled
def search(
    terrain: Terrain, start: int, goal: int, first_turns: Floats, turn_price: float, greed: float
) -> Arrivals:
    """Search until the goal is reached or nothing is left. `greed` weights the heuristic.

    `first_turns` is the cost of setting off on each heading.
    """
    tolls, shortfall, width = terrain
    costs = np.full(len(tolls), np.inf)
    headings = np.zeros(len(tolls), np.uint8)
    expanded = np.zeros(len(tolls), np.uint8)  # a bit for each heading
    previous = np.empty((len(tolls), 8), np.uint8)
    goal_row, goal_column = divmod(goal, width)
    costs[start] = 0.0
    queue = [(0.0, start << 6, 0.0)]
    while queue:
        _, state, cost = heapq.heappop(queue)
        cell, heading = state >> 6, state >> 3 & 7
        detour = turn_price * _eighths_between(heading, headings[cell])
        if expanded[cell] >> heading & 1 or cost > costs[cell] + detour:
            continue
        expanded[cell] |= 1 << heading
        previous[cell, heading] = state & 7
        if cell == goal:
            break
        row, column = divmod(cell, width)
        for onward in range(8):
            up, across = _ROW_STEPS[onward], _COLUMN_STEPS[onward]
            target = cell + up * width + across
            total = cost + tolls[target] * (_DIAGONAL if onward & 1 else 1.0)
            if cell == start:
                total += first_turns[onward]
            else:
                total += turn_price * _eighths_between(heading, onward)
            detour = turn_price * _eighths_between(onward, headings[target])
            if total >= costs[target] + detour - _ROUNDING or shortfall[target] > shortfall[cell]:
                continue
            if onward & 1 and _cuts_corner(terrain, cell, cell + across, cell + up * width):
                continue
            if total < costs[target]:
                costs[target], headings[target] = total, onward
            ahead = greed * _octile(row + up - goal_row, column + across - goal_column)
            heapq.heappush(queue, (total + ahead, target << 6 | onward << 3 | heading, total))
    return Arrivals(costs, headings, previous)


@compiled
def _cuts_corner(terrain: Terrain, cell: int, left: int, right: int) -> bool:
    if terrain.shortfall[cell] == 0 and terrain.shortfall[left] + terrain.shortfall[right] > 0:
        return True
    return bool(terrain.tolls[left] + terrain.tolls[right] == np.inf)


@compiled
def corners(arrivals: Arrivals, start: int, end: int, width: int) -> NDArray[np.int64]:
    """The cells at which the cheapest way from the start to the end turns, in order."""
    turns = []
    cell, heading = end, arrivals.headings[end]
    while cell != start:
        before = arrivals.previous[cell, heading]
        cell -= _ROW_STEPS[heading] * width + _COLUMN_STEPS[heading]
        if before != heading and cell != start:
            turns.append(cell)
        heading = before
    return np.array(turns[::-1], np.int64)
