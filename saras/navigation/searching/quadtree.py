"""A rectangle split into four, again and again, with a weight in each leaf.

Every node knows the heaviest leaf below it, so a search opens only the branches that could win.
Nodes that still have the first weight are not stored.
"""

import heapq
import math
from collections.abc import Callable, Iterator

from saras.geometry import Pose

Leaf = tuple[int, int]  # column and row
Cost = Callable[[Pose, float], float]
"""The least that a visit costs, to anywhere within so many metres of a place. Always positive."""


class Quadtree:
    """Covers the rectangle from `low` to `high`, with leaves no wider than `widest`."""

    def __init__(self, low: Pose, high: Pose, widest: float, weight: float) -> None:
        self._low, self._first_weight = low, weight
        self._width, self._height = high.x - low.x, high.y - low.y
        self._depth = max(0, math.ceil(math.log2(max(self._width, self._height) / widest)))
        self._across: int = 2**self._depth
        self._levels: list[dict[Leaf, float]] = [{} for _ in range(self._depth + 1)]

    def __getitem__(self, leaf: Leaf) -> float:
        return self._levels[-1].get(leaf, self._first_weight)

    def __setitem__(self, node: Leaf, weight: float) -> None:
        for level in reversed(self._levels):
            if level.get(node, self._first_weight) == weight:
                return
            level[node] = weight
            node = node[0] // 2, node[1] // 2
            weight = max(level.get(child, self._first_weight) for child in _children(node))

    def leaf_at(self, place: Pose) -> Leaf:
        """The leaf that holds a place, or the nearest one."""
        last = self._across - 1
        column = int((place.x - self._low.x) / self._width * self._across)
        row = int((place.y - self._low.y) / self._height * self._across)
        return min(max(column, 0), last), min(max(row, 0), last)

    def centre(self, leaf: Leaf) -> Pose:
        return self._centre(leaf, self._across)

    def neighbours(self, leaf: Leaf) -> Iterator[Leaf]:
        for column in range(max(leaf[0] - 1, 0), min(leaf[0] + 2, self._across)):
            for row in range(max(leaf[1] - 1, 0), min(leaf[1] + 2, self._across)):
                if (column, row) != leaf:
                    yield column, row

    def heaviest(self, cost: Cost) -> Leaf:
        """The leaf with the most weight for its cost, which is asked of its centre."""
        queue = [(0.0, 0, (0, 0))]
        while True:
            _, depth, node = heapq.heappop(queue)
            if depth == self._depth:
                return node
            level, across = self._levels[depth + 1], 2 << depth
            spread = math.hypot(self._width, self._height) * (1 / across - 1 / self._across) / 2
            for child in _children(node):
                weight = level.get(child, self._first_weight)
                worth = weight / cost(self._centre(child, across), spread)
                heapq.heappush(queue, (-worth, depth + 1, child))

    def _centre(self, node: Leaf, across: int) -> Pose:
        x, y = (node[0] + 0.5) * self._width / across, (node[1] + 0.5) * self._height / across
        return Pose(self._low.x + x, self._low.y + y)


def _children(node: Leaf) -> tuple[Leaf, ...]:
    column, row = 2 * node[0], 2 * node[1]
    return (column, row), (column + 1, row), (column, row + 1), (column + 1, row + 1)
