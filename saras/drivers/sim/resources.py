"""A world's `resources`: how many there are, and how a seed lays them out round the nest."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from numpy.random import Generator
from pydantic import Field

from saras.drivers.sim.floor import Floor
from saras.files import InputError
from saras.files.models import FileModel
from saras.geometry import Pose
from saras.units import Metres

SPACING = 0.12  # within a pile
FROM_WALLS, FROM_NEST = 0.5, 0.5
_DRAWS = 1000


class Resources(FileModel):
    """The nest is a disc round `nest`. Resources lie in square piles, as `layout` divides them."""

    layout: Literal["uniform", "clustered", "power_law"]
    count: Annotated[int, Field(ge=1, le=1024)] = 256
    nest: Pose
    nest_radius: Annotated[Metres, Field(ge=0.4)] = 0.5

    def piles(self) -> list[int]:
        """A power law puts a quarter of them in one pile, a quarter in 4, and so on to 64."""
        if self.layout == "uniform":
            return [1] * self.count
        quarters = _shares(self.count, 4)
        if self.layout == "clustered":
            return quarters
        return [pile for rank, some in enumerate(quarters) for pile in _shares(some, 4**rank)]

    def scatter(self, floor: Floor, rng: Generator) -> list[Pose]:
        placed: list[tuple[Pose, float]] = [(self.nest, self.nest_radius + FROM_NEST)]
        places: list[Pose] = []
        for size in self.piles():
            side = math.ceil(math.sqrt(size))
            radius = side * SPACING / math.sqrt(2)
            for centre in _anywhere(floor, rng):
                apart = all(centre.distance_to(other) > radius + room for other, room in placed)
                if apart and floor.fits(centre, radius + FROM_WALLS):
                    break
            else:
                raise InputError(f"the world has no room for {self.count} {self.layout} resources")
            placed.append((centre, radius))
            for number in range(size):
                x, y = (SPACING * (index - (side - 1) / 2) for index in divmod(number, side))
                places.append(centre @ Pose(x, y))
        return places


def _shares(count: int, parts: int) -> list[int]:
    """As even as can be, and none empty."""
    return [len(range(part, count, parts)) for part in range(min(parts, count))]


def _anywhere(floor: Floor, rng: Generator) -> Iterator[Pose]:
    low, high = (floor.xs[0], floor.ys[0], -math.pi), (floor.xs[-1], floor.ys[-1], math.pi)
    for _ in range(_DRAWS):
        yield floor.origin @ Pose(*rng.uniform(low, high).tolist())
