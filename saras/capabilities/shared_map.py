"""One map and one search for a team.

Each robot sends some of its scans and all of its camera's poses, and lays the others' on its own
map, so all must start from known poses in one frame. Each also posts where it will look next.
"""

import math

import numpy as np

from saras.capabilities.team import Team
from saras.drivers.equipment import Equipment
from saras.geometry import Disc, Pose
from saras.navigation.scan import Scan
from saras.navigation.searching.search import Search

SCANS, LOOKS, LOOKOUT = "scan", "look", "lookout"
SCAN_PERIOD = 0.7  # seconds


class SharedMap(Equipment):
    """Shares nothing until it is turned `on`."""

    def __init__(self, team: Team, search: Search) -> None:
        self.on = False
        self._team, self._search = team, search
        self._coverage, self._localiser = search.coverage, search.coverage.localiser
        self._scanned_at = -math.inf
        self._look: tuple[Pose, float] | None = None

    def sense(self) -> None:
        if self.on and not self._localiser.lost:
            self._take()
            self._give()

    def _take(self) -> None:
        for _, (pose, robots, ranges, angles, *lidar) in self._team.received(SCANS):
            scan = Scan(0.0, ranges.astype(float), angles.astype(float), *lidar)
            self._localiser.add(scan, pose, [Disc(*robot) for robot in robots])
        for _, look in self._team.received(LOOKS):
            self._coverage.credit(*look)
        posts = (mate.posts for mate in self._team.mates)
        self._search.spoken_for = [post[LOOKOUT] for post in posts if LOOKOUT in post]

    def _give(self) -> None:
        localiser, scan = self._localiser, self._localiser.scan
        if scan and scan.stamp - self._scanned_at >= SCAN_PERIOD:
            self._scanned_at = scan.stamp
            rays = scan.ranges.astype(np.float32), scan.angles.astype(np.float32)
            lidar = scan.range_min, scan.range_max, scan.mount
            self._team.send(
                SCANS, (localiser.pose_at(scan.stamp), localiser.ignored, *rays, *lidar)
            )
        if self._look is not self._coverage.latest:
            self._look = self._coverage.latest
            self._team.send(LOOKS, self._look)
        self._team.post(LOOKOUT, self._search.lookout)
