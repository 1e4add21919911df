"""What foragers are told before they start. It says nothing of where the resources lie."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from numpy.random import Generator

from saras.drivers.equipment import Equipment
from saras.geometry import Pose
from saras.navigation.marks import Mark

MARGIN = 0.3  # inside the bounds, where a random walk turns back


@dataclass(frozen=True)
class Site(Equipment):
    """The bounds' corners, the nest, the tags on its rim by id, and the ids that resources wear."""

    low: Pose
    high: Pose
    nest: Pose
    nest_radius: float
    markers: Mapping[int, Pose]
    resources: range

    def holds(self, place: Pose) -> bool:
        low, high = self.low, self.high
        return min(place.x - low.x, place.y - low.y, high.x - place.x, high.y - place.y) >= MARGIN

    def marks(self) -> Iterator[Mark]:
        yield Mark("nest", [self.nest], radius=self.nest_radius)


class RandomWalk(Equipment):
    """Draws the steps of a correlated random walk over a site."""

    DRAWS = 100

    def __init__(self, site: Site, rng: Generator) -> None:
        self._site, self._rng = site, rng

    def step_from(self, pose: Pose, length: float, spread: float) -> Pose | None:
        """The turn is normal, with that spread. Where that leads out of bounds it is uniform."""
        turn = self._rng.normal(0.0, abs(spread))
        for _ in range(self.DRAWS):
            goal = pose @ Pose(0.0, 0.0, turn) @ Pose(length, 0.0)
            if self._site.holds(goal):
                return goal
            turn = self._rng.uniform(-math.pi, math.pi)
        return None
