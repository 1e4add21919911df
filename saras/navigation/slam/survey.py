"""SLAM over a whole recording, where hindsight may correct the earlier poses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from saras.geometry import ORIGIN, Pose
from saras.navigation.grid import Grid
from saras.navigation.scan import Scan
from saras.navigation.slam.estimator import Slam
from saras.navigation.slam.loops import SUBMAP_REACH, SubmapGraph
from saras.navigation.slam.matching import Prior, align
from saras.navigation.slam.patches import Sweep, extent
from saras.navigation.slam.settings import SlamSettings
from saras.navigation.slam.surface_map import SurfaceMap
from saras.navigation.slam.tracker import FEWEST_PATCHES, Tracker

_INHERITED_SWEEPS = 40  # a submap begins with so many of the last one's sweeps
_POLISH = 0.05, 0.02  # the metres and radians by which a corrected pose may still be out


@dataclass
class Survey:
    """A pose for each scan, and the map.

    `unplaced` counts the scans taken while lost. `guessed` says that another place fitted too.
    """

    poses: list[Pose]
    grid: Grid
    loops: int = 0
    unplaced: int = 0
    guessed: bool = False


@dataclass(frozen=True)
class Surveyor:
    """Scans, with the odometry at each. `progress` is called once a scan."""

    scans: Sequence[Scan]
    odometry: Sequence[Pose | None]
    settings: SlamSettings = SlamSettings()  # noqa: RUF009
    seed: int = 0
    progress: Callable[[], object] = lambda: None

    def map_as_on_a_mission(self, start: Pose) -> Survey:
        """One pass over one map, with no hindsight."""
        slam = Slam(start, seed=self.seed, settings=self.settings)
        poses, lost = self._follow(slam, range(len(self.scans)), self.progress)
        return Survey(poses, slam.grid, unplaced=sum(lost))

    def map(self, start: Pose) -> Survey:
        """Track on submaps, close the loops between them, and draw one map from the result."""
        sweeps = [Sweep.of(scan, self.settings.max_range) for scan in self.scans]
        graph = SubmapGraph()
        tracked = self._track_on_submaps(sweeps, start, graph)
        poses = [graph.correction(submap) @ pose for submap, pose in tracked]
        surfaces = self._draw(sweeps, poses)
        if graph.loops:
            poses = [
                align(surfaces, sweep.patches, pose, Prior(pose, *_POLISH)).pose
                for sweep, pose in zip(sweeps, poses, strict=True)
            ]
            del surfaces  # a large map should not be held twice
            surfaces = self._draw(sweeps, poses)
        return Survey(poses, surfaces.grid, graph.loops)

    def localise(self, grid: Grid, start: Pose | None = None) -> Survey:
        """Track on a saved map, first searching it for the robot if there is no start."""
        slam = self._slam_on(grid, start or ORIGIN)
        if start is None:
            slam.relocalise()
        poses, lost = self._follow(slam, range(len(self.scans)), self.progress)
        guess = slam.guess() if slam.lost else None  # no more evidence will come
        if guess:
            poses[-1], lost[-1] = guess, False
        stretches = [list(run) for was, run in groupby(range(len(lost)), lost.__getitem__) if was]
        for stretch in stretches:  # once found, the robot is followed back to where it was lost
            found = stretch[-1] + 1
            if found < len(poses):
                back = self._slam_on(grid, poses[found])
                again, still = self._follow(back, range(found, stretch[0] - 1, -1), lambda: None)
                poses[stretch[0] : found], lost[stretch[0] : found] = again[:0:-1], still[:0:-1]
        return Survey(poses, grid, unplaced=sum(lost), guessed=guess is not None)

    def _slam_on(self, grid: Grid, start: Pose) -> Slam:
        return Slam(start, seed=self.seed, settings=self.settings, grid=grid, mapping=False)

    def _follow(
        self, slam: Slam, order: range, progress: Callable[[], object]
    ) -> tuple[list[Pose], list[bool]]:
        poses, lost = [], []
        for index in order:
            poses.append(slam.update(self.scans[index], self.odometry[index]))
            lost.append(slam.lost)
            progress()
        return poses, lost

    def _track_on_submaps(
        self, sweeps: list[Sweep], start: Pose, graph: SubmapGraph
    ) -> list[tuple[int, Pose]]:
        """Each sweep's submap, and its pose as tracked there."""
        settings = replace(self.settings, notice_kidnapping=False)
        random = np.random.default_rng(self.seed)
        tracker = Tracker(start, SurfaceMap.around(start, settings.resolution), settings, random)
        tracked: list[tuple[int, Pose]] = []
        submap = first = 0
        for index, sweep in enumerate(sweeps):
            if tracked and tracker.pose.distance_to(tracked[first][1]) > SUBMAP_REACH:
                graph.add(tracker.surfaces, tracked[(first + index) // 2][1])
                recent = _spread_over(first, index)
                tracker.surfaces = self._draw(
                    [sweeps[each] for each in recent], [tracked[each][1] for each in recent]
                )
                submap, first = submap + 1, index
            tracker.follow(sweep, self.odometry[index])
            tracker.check(sweep, mapping=True)
            tracked.append((submap, tracker.pose))
            self.progress()
        graph.add(tracker.surfaces, tracked[(first + len(tracked)) // 2][1])
        return tracked

    def _draw(self, sweeps: Sequence[Sweep], poses: Sequence[Pose]) -> SurfaceMap:
        surfaces = SurfaceMap.around(poses[0], self.settings.resolution)
        placed = [
            (sweep, pose)
            for sweep, pose in zip(sweeps, poses, strict=True)
            if len(sweep.patches) >= FEWEST_PATCHES
        ]
        if placed:  # grown once and not copied again, a map takes no memory where it stays unknown
            bounds = [extent(sweep.ends, pose) for sweep, pose in placed]
            surfaces.cover(np.reshape(bounds, (-1, 2)))
        for sweep, pose in placed:
            surfaces.draw(sweep, pose)
        return surfaces


def _spread_over(first: int, end: int) -> range:
    """A sample of these indices that ends with the last of them."""
    stride = 1 + (end - first) // _INHERITED_SWEEPS
    return range(end - 1, first - 1, -stride)[::-1]
