"""A* over (cell, heading), with eight headings and no cutting of corners.

A step costs its length in cells times the toll of the cell that it enters, plus a price for each
eighth of a turn. An arrival is dropped when the cell's cheapest arrival could turn to the same
heading for less, so few of the eight headings are ever explored, and just one if turning is free.
(Hart, Nilsson and Raphael, "A formal basis for the heuristic determination of minimum cost paths".)
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled
from saras.geometry import Floats

NO_GOAL = -1
_DIAGONAL = math.sqrt(2.0)
_ROW_STEPS = np.array([0, 1, 1, 1, 0, -1, -1, -1])
_COLUMN_STEPS = np.array([1, 1, 0, -1, -1, -1, 0, 1])
_ROUNDING = 1e-9
_FIRST_HEAP = 1024
_ONE = np.uint64(1)  # unsigned indices need no check for wrapping round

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
def _push(heap: Floats, size: int, rank: float, cost: float, state: float) -> None:
    """Add a row to a binary heap of `size` rows. numba's heapq is much slower."""
    at = np.uint64(size)
    while at > 0:
        parent = (at - _ONE) >> _ONE
        if heap[parent, 0] < rank:
            break
        heap[at, 0], heap[at, 1], heap[at, 2] = heap[parent, 0], heap[parent, 1], heap[parent, 2]
        at = parent
    heap[at, 0], heap[at, 1], heap[at, 2] = rank, cost, state


@compiled
def _drop_first(heap: Floats, size: int) -> None:
    """The gap sinks to the bottom, and the last row rises from there."""
    at, child, last = np.uint64(0), _ONE, np.uint64(size - 1)
    while child < last:
        child += np.uint64(heap[child + _ONE, 0] < heap[child, 0])
        heap[at, 0], heap[at, 1], heap[at, 2] = heap[child, 0], heap[child, 1], heap[child, 2]
        at, child = child, child + child + _ONE
    _push(heap, int(at), heap[last, 0], heap[last, 1], heap[last, 2])


class Search:
    """Searches of one terrain. Each overwrites the last one's arrivals: fresh memory is slow."""

    def __init__(self, terrain: Terrain) -> None:
        cells = len(terrain.tolls)
        self.terrain = terrain
        self._arrivals = Arrivals(
            np.empty(cells), np.zeros(cells, np.uint8), np.empty((cells, 8), np.uint8)
        )

    def run(
        self, start: int, goal: int, first_turns: Floats, turn_price: float, greed: float
    ) -> Arrivals:
        """Search until the goal is reached or nothing is left. `greed` weights the heuristic.

        `first_turns` is the cost of setting off on each heading.
        """
        arrivals, query = self._arrivals, (start, goal, first_turns, turn_price, float(greed))
        arrivals.costs.fill(np.inf)
        arrivals.costs[start] = 0.0
        expanded = np.zeros_like(arrivals.headings)  # a bit for each heading
        heap, size = np.zeros((_FIRST_HEAP, 3)), 1
        arrivals.headings[start], heap[0, 2] = 0, start << 6
        while size := _expand(self.terrain, arrivals, expanded, heap, size, *query):
            heap = np.concatenate((heap, heap))
        return arrivals


@compiled
def _expand(
    terrain: Terrain,
    arrivals: Arrivals,
    expanded: Bytes,
    heap: Floats,
    size: int,
    start: int,
    goal: int,
    first_turns: Floats,
    turn_price: float,
    greed: float,
) -> int:
    """Work through a heap of (rank, cost, state). Returns its size if it fills, and else zero.

    A state packs a cell, the heading into it and the heading before that.
    """
    tolls, shortfall, width = terrain
    costs, headings, previous = arrivals
    goal_row, goal_column = divmod(goal, width)
    while 0 < size < len(heap) - 8:
        cost, state = heap[0, 1], int(heap[0, 2])
        _drop_first(heap, size)
        size -= 1
        cell, heading = state >> 6, state >> 3 & 7
        detour = turn_price * _eighths_between(heading, headings[cell])
        if expanded[cell] >> heading & 1 or cost > costs[cell] + detour:
            continue
        expanded[cell] |= 1 << heading
        previous[cell, heading] = state & 7
        if cell == goal:
            return 0
        row, column = divmod(cell, width)
        # A turn of more than a right angle is never part of the cheapest way.
        for turn in range(-2, 6 if cell == start else 3):
            onward = (heading + turn) & 7
            up, across = _ROW_STEPS[onward], _COLUMN_STEPS[onward]
            target = np.uint64(cell + up * width + across)
            total = cost + tolls[target] * (_DIAGONAL if onward & 1 else 1.0)
            total += first_turns[onward] if cell == start else turn_price * abs(turn)
            detour = turn_price * _eighths_between(onward, headings[target])
            if total >= costs[target] + detour - _ROUNDING or shortfall[target] > shortfall[cell]:
                continue
            left, right = cell + across, cell + up * width
            if onward & 1 and (
                tolls[left] + tolls[right] == np.inf
                or (shortfall[cell] == 0 and shortfall[left] + shortfall[right] > 0)
            ):
                continue
            if total < costs[target]:
                costs[target], headings[target] = total, onward
            ahead = greed * _octile(row + up - goal_row, column + across - goal_column)
            state = (cell + up * width + across) << 6 | onward << 3 | heading
            _push(heap, size, total + ahead, total, float(state))
            size += 1
    return size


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
