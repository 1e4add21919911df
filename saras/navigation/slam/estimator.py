"""SLAM as a mission sees it: scans and odometry in, a pose and a map out."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from saras.geometry import Disc, Floats, Pose
from saras.navigation.grid import Grid
from saras.navigation.scan import Scan
from saras.navigation.slam.patches import Sweep
from saras.navigation.slam.relocalising import Relocaliser
from saras.navigation.slam.settings import SlamSettings
from saras.navigation.slam.surface_map import SurfaceMap
from saras.navigation.slam.tracker import Tracker

_SCANS_BETWEEN_SEARCHES = 5
_SCANS_MAPPED_LATE = 100


_Unmapped = tuple[Sweep, Pose, Sequence[Disc]]  # on the sketch, with the other robots on the map


class Slam:
    """Tracks a robot from `start`, on a saved `grid` or on a map that begins empty.

    A scan that contradicts the map makes it `lost`. The map is then left alone, and the pose is
    smooth but means nothing on the map, until the robot has seen enough to be sure of its place.
    """

    def __init__(
        self,
        start: Pose,
        *,
        seed: int = 0,
        settings: SlamSettings = SlamSettings(),  # noqa: B008
        grid: Grid | None = None,
        mapping: bool = True,
    ) -> None:
        self._settings, self._mapping = settings, mapping
        if grid is None:
            self._map = SurfaceMap.around(start, settings.resolution)
        else:
            self._map = SurfaceMap.from_grid(grid, settings.resolution)
        self._tracker = Tracker(start, self._map, settings, np.random.default_rng(seed))
        self._relocaliser: Relocaliser | None = None
        self._scans_lost = 0
        self._unmapped: deque[_Unmapped] = deque(maxlen=_SCANS_MAPPED_LATE)

    @property
    def pose(self) -> Pose:
        """The robot's pose at the latest scan."""
        return self._tracker.pose

    @property
    def grid(self) -> Grid:
        """The map. Updates change it in place, and replace it when it grows."""
        return self._map.grid

    @property
    def lost(self) -> bool:
        return self._relocaliser is not None

    @property
    def sketch(self) -> SurfaceMap | None:
        """While the robot is lost, the map of what it has seen since, on which `pose` lies."""
        return self._tracker.surfaces if self.lost else None

    def update(self, scan: Scan, odometry: Pose | None, ignore: Sequence[Disc] = ()) -> Pose:
        """Take in a scan, with the raw odometry at its time if there is any.

        Returns within `ignore`, discs on the map round other robots, are neither matched nor
        mapped, though their rays still clear the space before them.
        """
        sweep = Sweep.of(scan, self._settings.max_range)
        others = () if self.lost else ignore
        self._tracker.follow(sweep, odometry, others)
        if not self._tracker.check(sweep, mapping=self._mapping or self.lost, ignore=others):
            self.relocalise()
            self._tracker.check(sweep, mapping=True)
        if self.lost:
            self._search(sweep, ignore)
        return self.pose

    def add(self, scan: Scan, pose: Pose, ignore: Sequence[Disc] = ()) -> None:
        """Map a scan that another robot took from that pose."""
        self._map.draw(Sweep.of(scan, self._settings.max_range).without(ignore, pose), pose)

    def relocalise(self) -> None:
        """Become lost, as when the start is unknown, and look for the robot all over the map."""
        self._relocaliser = self._relocaliser or Relocaliser(self._map)
        self._tracker.surfaces = SurfaceMap.around(self.pose, self._settings.resolution)
        self._scans_lost = 0
        self._unmapped.clear()

    def guess(self) -> Pose | None:
        """A lost robot's likeliest pose on the map, though others may fit nearly as well."""
        return self._relocaliser.likeliest(self.pose) if self._relocaliser else self.pose

    def erase(self, disc: Disc) -> bool:
        """Forget the obstacles in a disc, such as a robot that was mapped before it was known."""
        return self._map.erase(disc)

    def surface(self) -> Floats:
        """(n, 2) points along the obstacles' surfaces, much finer than the cells."""
        return self._map.surface()

    def _search(self, sweep: Sweep, ignore: Sequence[Disc]) -> None:
        self._unmapped.append((sweep, self.pose, ignore))
        self._scans_lost += 1
        if self._relocaliser is None or self._scans_lost % _SCANS_BETWEEN_SEARCHES:
            return
        found = self._relocaliser.locate(self._tracker.surfaces, self.pose, ignore)
        if found is None:
            return
        frame = found @ self.pose.inverse()
        # What it saw on the way joins the robot to the known part, or mends what has changed.
        for seen, pose, others in self._unmapped if self._mapping else ():
            self._map.draw(seen.without([*others, *ignore], frame @ pose), frame @ pose)
        self._tracker.surfaces = self._map
        self._tracker.move_to(found)
        self._relocaliser = None
