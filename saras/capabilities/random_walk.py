"""The search that foraging is compared with."""

import math

from numpy.random import Generator

from saras.drivers.equipment import Equipment
from saras.drivers.site import Site
from saras.geometry import Pose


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
