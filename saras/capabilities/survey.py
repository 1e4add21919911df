"""A team's map of what its cameras have covered.

Each robot draws its own frames, sends the cells that they changed, and lays the others' on its own
map, which is also the one that it plans on. What a lost message held is a frontier to those who
missed it, and gets looked at again.
"""

import math
from collections.abc import Callable

import numpy as np

from saras.capabilities.team import Team
from saras.drivers.equipment import Equipment
from saras.drivers.robot import CameraSpec
from saras.geometry import Disc
from saras.navigation.localiser import Localiser
from saras.navigation.scan import Scan
from saras.navigation.searching.camera_map import CameraMap
from saras.perception.observations import View

CELLS = "cells"
SENDING_PERIOD = 1.0
PAIRING = 0.25  # seconds by which a frame and the scan that gives its depth may differ
HALO = 0.3  # round a teammate, which has moved on since it said where it was


class Survey(Equipment):
    """`view` gives the camera's latest frame."""

    def __init__(
        self, localiser: Localiser, team: Team, camera: CameraSpec, view: Callable[[], View | None]
    ) -> None:
        self._view = view
        self._localiser, self._team, self._camera = localiser, team, camera
        self._map = CameraMap(localiser.pose)
        self._drawn: View | None = None
        self._sent_at = 0.0
        self._in_touch: set[int] = set()
        localiser.use_map(self._map.grid)

    def sense(self) -> None:
        view, scan = self._view(), self._localiser.scan
        patches = [patch for _, patch in self._team.received(CELLS)]
        if patches:
            self._map.merge(np.concatenate(patches))
            self._localiser.use_map(self._map.grid)
        if view is self._drawn or not (view and scan) or abs(view.stamp - scan.stamp) > PAIRING:
            return
        self._drawn = view
        self._erase_newcomers()
        if view.usable and not self._localiser.lost:
            self._draw(view, scan)
        if view.stamp - self._sent_at >= SENDING_PERIOD:
            self._sent_at = view.stamp
            if len(news := self._map.news()):
                self._team.send(CELLS, news)

    def _erase_newcomers(self) -> None:
        """A teammate that was out of touch has been mapped like any obstacle."""
        placed = {mate.number: mate.pose for mate in self._team.mates if mate.pose}
        for number in placed.keys() - self._in_touch:
            self._map.erase(Disc(placed[number].x, placed[number].y, self._team.radius + HALO))
        self._in_touch = set(placed)

    def _draw(self, view: View, scan: Scan) -> None:
        localiser, camera = self._localiser, self._camera
        pose = localiser.pose_at(scan.stamp)
        facing = localiser.pose_at(view.stamp).theta + camera.mount.yaw
        askew = scan.angles + (pose.theta + scan.mount.theta - facing)
        covered = np.cos(askew) >= math.cos(camera.field_of_view / 2)
        others = np.reshape(self._team.discs(HALO), (-1, 3))
        self._map.draw(scan, pose, covered, camera.range, others)
        localiser.use_map(self._map.grid)
