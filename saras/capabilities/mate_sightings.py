"""Teammates as the camera sees them, by the tags that they wear."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from saras.drivers.equipment import Equipment
from saras.drivers.protocols import TagSensor
from saras.geometry import Mount, Pose
from saras.navigation.localiser import Localiser
from saras.navigation.marks import Mark
from saras.navigation.motion import Clock
from saras.perception.locating import locate
from saras.perception.tag_body import TagBody


class Glimpse(NamedTuple):
    """Where on the map a teammate stood when a frame was taken."""

    stamp: float
    pose: Pose


class MateSightings(Equipment):
    """`tags[n]` are those of robot number n. A sighting is as old as its frame."""

    def __init__(
        self,
        camera: TagSensor,
        mount: Mount,
        tags: Sequence[TagBody],
        localiser: Localiser,
        clock: Clock,
    ) -> None:
        self.latest: dict[int, Glimpse] = {}
        self._camera, self._mount, self._tags = camera, mount, tags
        self._localiser, self._clock = localiser, clock
        self._read_at = -math.inf

    def unseen_for(self, number: int) -> float:
        return self._clock.now() - self.latest[number].stamp if number in self.latest else math.inf

    def sense(self) -> None:
        view, model = self._camera.view(), self._camera.model()
        if view is None or model is None or view.stamp <= self._read_at or self._localiser.lost:
            return
        self._read_at, observer = view.stamp, self._localiser.pose_at(view.stamp)
        for number, tags in enumerate(self._tags):
            if sighting := locate(view, model, self._mount, tags):
                self.latest[number] = Glimpse(view.stamp, observer @ sighting.pose)

    def marks(self) -> Iterator[Mark]:
        for number, glimpse in self.latest.items():
            yield Mark("sighting", [glimpse.pose], f"{self.unseen_for(number):.1f} s ago")
