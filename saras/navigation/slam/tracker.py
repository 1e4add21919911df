"""Following the robot from scan to scan on one map.

The particle filter proposes a pose and scan matching refines it. If the scan then sits badly, or
there is no odometry, a search round the last pose takes odometry's place.
"""

import math
from collections.abc import Sequence

import numpy as np

from saras.geometry import ORIGIN, Disc, Pose
from saras.navigation.slam.matching import Match, Prior, align
from saras.navigation.slam.particles import ParticleFilter
from saras.navigation.slam.patches import Sweep, thinned
from saras.navigation.slam.rays import Verdict
from saras.navigation.slam.search import search_near
from saras.navigation.slam.settings import SlamSettings
from saras.navigation.slam.surface_map import SurfaceMap

FEWEST_PATCHES = 12
_FILTER_POINTS = 90
_GOOD_FIT = 0.7  # the share of patches on a surface that needs no second opinion
_LONGEST_STEP = 5.0  # metres between scans: odometry that says more has been reset
_POOR_FIT = 0.6
_WIDEST_SEARCH = 0.5, 0.8  # metres and radians
_LONGEST_STRIDE = 1.2, 0.8  # between scans, when nothing says how far the robot went

# Another robot contradicts some cells where it stands, and as many where it stood. A lidar that
# tips sees over the walls, and contradicts more, but only for a moment.
_INNOCENT_CONFLICTS = 16
_DOUBTFUL_SHARE, _DAMNING_SHARE = 0.18, 0.4
_PATIENCE = 3  # doubtful sweeps in a row
_JOLT = 0.1, 0.25  # metres and radians of correction, beyond all that the wheels could have slipped


def _conflicts_exceed(verdict: Verdict, share: float) -> bool:
    return verdict.conflicting > max(_INNOCENT_CONFLICTS, share * sum(verdict))


class Tracker:
    """A pose on a map. The map may be exchanged for another between sweeps."""

    def __init__(
        self, start: Pose, surfaces: SurfaceMap, settings: SlamSettings, random: np.random.Generator
    ) -> None:
        self.pose, self.surfaces = start, surfaces
        self._settings = settings
        self._filter = ParticleFilter(start, settings.particles, random)
        self._odometry: Pose | None = None
        self._last_step = ORIGIN
        self._run = self._turn = 0.0  # since the last match
        self._jolted, self._doubts = False, 0

    def follow(self, sweep: Sweep, odometry: Pose | None, ignore: Sequence[Disc] = ()) -> None:
        """Move as the odometry has, or as last time if there is none, and match the sweep."""
        step = self._step_to(odometry)
        before, move = self.pose, self._last_step if step is None else step
        self.pose, self._last_step = before @ move, ORIGIN
        self._filter.move(move)
        self._run += math.hypot(move.x, move.y)
        self._turn += abs(move.theta)
        sweep = sweep.without(ignore, self.pose)
        if len(sweep.patches) >= FEWEST_PATCHES:
            match = self._best_match(sweep, before, step is not None)
            if match.fitted >= FEWEST_PATCHES / 2:
                self._jolted = step is not None and self._is_a_jolt(match.pose)
                self.move_to(match.pose)
                self._last_step = self.pose.seen_from(before)

    def move_to(self, pose: Pose) -> None:
        self.pose, self._run, self._turn = pose, 0.0, 0.0
        self._filter.centre_on(pose)

    def check(self, sweep: Sweep, *, mapping: bool, ignore: Sequence[Disc] = ()) -> bool:
        """False if the robot must have been carried. A sweep beyond doubt is mapped, if wanted."""
        jolted, self._jolted = self._jolted, False
        sweep = sweep.without(ignore, self.pose)
        if len(sweep.patches) < FEWEST_PATCHES:
            return True
        if mapping:
            self.surfaces.make_room(sweep, self.pose)
        reading = self.surfaces.read(sweep, self.pose)
        if self._settings.notice_kidnapping:
            doubtful = _conflicts_exceed(reading.verdict, _DOUBTFUL_SHARE)
            self._doubts = self._doubts + 1 if doubtful else 0
            damning = _conflicts_exceed(reading.verdict, _DAMNING_SHARE)
            if jolted or damning or self._doubts > _PATIENCE:
                return False
        if mapping and not self._doubts:
            self.surfaces.add(reading)
        return True

    def _is_a_jolt(self, matched: Pose) -> bool:
        """A robot set down in a place that looks the same betrays itself only by this."""
        x, y, turn = matched.seen_from(self.pose)
        distance, angle = _JOLT[0] + self._run, _JOLT[1] + self._run + self._turn
        return math.hypot(x, y) > distance or abs(turn) > angle

    def _step_to(self, odometry: Pose | None) -> Pose | None:
        if odometry is not None and not math.isfinite(sum(odometry)):
            odometry = None
        previous, self._odometry = self._odometry, odometry
        if odometry is None or previous is None or odometry.distance_to(previous) > _LONGEST_STEP:
            return None
        return odometry.seen_from(previous)

    def _best_match(self, sweep: Sweep, before: Pose, has_odometry: bool) -> Match:
        patches, settings = sweep.patches, self._settings
        drift = 0.1 * self._run + 0.02 * self._turn, 0.1 * (self._run + self._turn)
        prior = Prior(self.pose, 0.01 + drift[0], 0.02 + drift[1])
        if not has_odometry:
            prior = Prior(self.pose, settings.search_distance, settings.search_angle)
        proposal = self._filter.correct(self.surfaces, thinned(patches, _FILTER_POINTS))
        matches = [align(self.surfaces, patches, proposal, prior)]
        if not has_odometry or matches[0].fitted < _GOOD_FIT * len(patches):
            distance = min(settings.search_distance + 2 * drift[0], _WIDEST_SEARCH[0])
            angle = min(settings.search_angle + drift[1], _WIDEST_SEARCH[1])
            centre = self.pose if has_odometry else before
            found = search_near(self.surfaces, patches, centre, distance, angle)
            matches.append(align(self.surfaces, patches, found, prior))
        if len(matches) > 1 or prior.surprise(matches[0].pose) > 1:
            matches.append(align(self.surfaces, patches, self.pose, prior))
        if not has_odometry and max(match.fitted for match in matches) < _POOR_FIT * len(patches):
            found = search_near(self.surfaces, patches, before, *_LONGEST_STRIDE)
            matches.append(align(self.surfaces, patches, found, prior._replace(pose=found)))
        # The penalty levels off, since wheels that slip can be wrong by any amount.
        return max(matches, key=lambda m: m.fitted - 3 * math.log1p(prior.surprise(m.pose)))
