"""What foragers are told before they start. It says nothing of where the resources lie."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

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
