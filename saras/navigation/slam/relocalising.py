"""Finding a lost robot on its map.

One scan cannot tell the cells of a maze apart. So the lost robot maps its surroundings afresh, in a
sketch, and every way of laying the sketch on the map is a hypothesis. Walls that coincide speak
for one; walls of either that stand on the other's bare floor speak loudly against it; and what the
map never saw says nothing. The robot is found when one hypothesis is well supported and far ahead.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from saras.geometry import ORIGIN, Disc, Floats, Pose, wrap
from saras.navigation.slam.matching import Prior, align
from saras.navigation.slam.patches import thinned
from saras.navigation.slam.search import correlate
from saras.navigation.slam.surface_map import SurfaceMap

_BINS = 180
_HEADINGS = 8
_PLACES_A_HEADING = 6
_SEARCH_POINTS, _MATCH_POINTS = 150, 400
_NEARBY_PATCHES = 600  # the search is for these, since the rest may all lie off the map
_REMEMBERED = 6  # hypotheses carried from one search to the next
_BORDER = 1.0  # metres
_FLAT = 0.98  # the length of the mean normal, above which patches all face one way
_MARGIN = 0.04  # metres, at the least, by which a disc is wider than its robot
_APART = 0.2  # metres, or radians, between hypotheses that differ

# These are lengths of wall, in metres.
_ENOUGH_SUPPORT, _LEAST_SUPPORT = 7.0, 4.0
_CLEAR_LEAD = 3.0
_INNOCENT_CONFLICT = 0.5
_MISSING_ROBOT = 0.6
_CONFLICT_WEIGHT = 6.0

_RIVAL_SHARE = 0.6  # of the best support: with so much, only conflict rules a rival out
_SMALL_MAP_SHARE = 0.7  # of a small map's walls: support enough, as there can be little more


class Hypothesis(NamedTuple):
    """Where the sketch's frame lies on the map, and the metres of wall for and against.

    `needed` is the support that would convince, and `met` says that another robot was found just
    where this hypothesis expects it.
    """

    frame: Pose
    support: float
    conflict: float
    needed: float
    met: bool

    @property
    def score(self) -> float:
        return self.support - _CONFLICT_WEIGHT * self.conflict


class Relocaliser:
    """Lays sketches on a map, which must not change meanwhile."""

    def __init__(self, surfaces: SurfaceMap) -> None:
        self._map = surfaces
        self._patches = surfaces.trusted_patches()
        self._facings = _facings(self._patches)
        self._field = surfaces.appeal()
        walls = _length_of(self._patches, surfaces.resolution)
        self._enough = min(_ENOUGH_SUPPORT, _SMALL_MAP_SHARE * walls)
        self._ranked: list[Hypothesis] = []

    def locate(self, sketch: SurfaceMap, robot: Pose, others: Sequence[Disc]) -> Pose | None:
        """Where on the map the robot is, given its pose on the sketch; or None if in doubt.

        `others` are the robots that should be standing on the map, though it does not show them.
        """
        ranked = self._ranked = self._hypotheses(sketch, robot, others)
        if not ranked:
            return None
        best, *rivals = ranked
        lead = _CLEAR_LEAD * self._enough / _ENOUGH_SUPPORT
        unrefuted = best.conflict + _INNOCENT_CONFLICT
        in_doubt = any(
            rival.score > best.score - lead
            or (rival.conflict <= unrefuted and rival.support > _RIVAL_SHARE * best.support)
            for rival in rivals
            if rival.met or not best.met or rival.score > best.score - lead / 2
        )
        return None if in_doubt else self.likeliest(robot)

    def likeliest(self, robot: Pose) -> Pose | None:
        """The best place at the last search, if it fitted well, whatever its rivals."""
        for best in self._ranked[:1]:
            clean = best.conflict <= _INNOCENT_CONFLICT + 0.05 * best.support
            if clean and best.support >= best.needed:
                return best.frame @ robot
        return None

    def _hypotheses(
        self, sketch: SurfaceMap, robot: Pose, others: Sequence[Disc]
    ) -> list[Hypothesis]:
        """The distinct ways of laying the sketch on the map, best first."""
        patches = sketch.trusted_patches()
        if not len(patches) or not len(self._patches):
            return []
        # The origin stands for a false alarm: the robot is where it thought it was.
        guesses = [ORIGIN, *(earlier.frame for earlier in self._ranked[:_REMEMBERED])]
        nearby = patches[np.sort(np.argsort(robot.distances_to(patches))[:_NEARBY_PATCHES])]
        for heading in self._headings(nearby):
            guesses += self._places(nearby, robot, heading)
        weighed = [self._weigh(sketch, patches, guess, others) for guess in guesses]
        distinct: list[Hypothesis] = []
        for hypothesis in sorted(weighed, key=lambda each: -each.score):
            if all(_differ(hypothesis.frame @ robot, kept.frame @ robot) for kept in distinct):
                distinct.append(hypothesis)
        return distinct

    def _headings(self, patches: Floats) -> list[float]:
        """The turns that best make the sketch's walls face the way the map's do."""
        spectrum = np.fft.rfft(self._facings) * np.fft.rfft(_facings(patches)).conj()
        fit = np.fft.irfft(spectrum * np.exp(-((np.arange(len(spectrum)) / 30) ** 2)))
        before, after = np.roll(fit, 1), np.roll(fit, -1)
        peaks = np.flatnonzero((fit > before) & (fit >= after))
        peaks = peaks[np.argsort(-fit[peaks])[:_HEADINGS]]
        between = (before - after)[peaks] / (2 * (before - 2 * fit + after)[peaks])
        return [wrap(float(peak) * math.tau / _BINS) for peak in peaks + between]

    def _places(self, patches: Floats, robot: Pose, heading: float) -> list[Pose]:
        """The best frames with this heading. The robot may be anywhere on or beside the grid."""
        resolution, border = self._map.resolution, math.ceil(_BORDER / self._map.resolution)
        corner = self._map.grid.origin @ Pose(-border * resolution, -border * resolution)
        points = (thinned(patches, _SEARCH_POINTS)[:, :2] - robot[:2]) / resolution
        rows, columns = (size + 2 * border for size in self._field.shape)
        first = 0.5 - border, 0.5 - border
        scores = correlate(self._field, points, np.array([heading]), first, (rows, columns))[0]
        frames, reach = [], math.ceil(_APART / resolution)
        for _ in range(_PLACES_A_HEADING):
            row, column = divmod(int(scores.argmax()), columns)
            if scores[row, column] <= 0:
                break
            x, y = corner.x + (column + 0.5) * resolution, corner.y + (row + 0.5) * resolution
            frames.append(Pose(x, y, heading + robot.theta) @ robot.inverse())
            top, left = max(row - reach, 0), max(column - reach, 0)
            scores[top : row + reach + 1, left : column + reach + 1] = 0
        return frames

    def _weigh(
        self, sketch: SurfaceMap, patches: Floats, guess: Pose, others: Sequence[Disc]
    ) -> Hypothesis:
        # The sketch's origin may be far from its walls, so the prior leaves the position free.
        sample = thinned(patches, _MATCH_POINTS)
        frame, fitted, _ = align(self._map, sample, guess, Prior(guess, 1.0, 0.1))
        walls, missing, met = patches, 0, False
        for other in others:
            place = Pose(other.x, other.y).seen_from(frame)
            apart = place.distances_to(walls) > other.radius
            missing += bool(apart.all() and sketch.is_bare(place))
            met |= _is_round(walls[~apart], place, other.radius)
            walls = walls[apart]
        forward = self._map.judge(walls, frame)
        backward = sketch.judge(self._patches, frame.inverse())
        # Only `fitted` knows the two sides of a thin wall apart.
        cells = min(forward.agreeing, backward.agreeing, fitted * len(patches) / len(sample))
        conflict = (forward.conflicting + backward.conflicting) * self._map.resolution
        # A small map fits many corners of a maze, so a robot left there must be met again.
        needed = _ENOUGH_SUPPORT if others else max(self._enough, _LEAST_SUPPORT)
        return Hypothesis(
            frame,
            cells * self._map.resolution,
            conflict + missing * _MISSING_ROBOT,
            min(self._enough, _LEAST_SUPPORT) if met else needed,
            met,
        )


def _is_round(patches: Floats, middle: Pose, reach: float) -> bool:
    """Whether the patches fan out from the middle, as those of a robot standing there do.

    A wall that passes by faces away from it too, but all in one direction. `reach` takes in a
    margin round the robot, and a corner that only cuts the margin is no robot either.
    """
    if len(patches) < 3 or np.median(middle.distances_to(patches)) > reach - _MARGIN:
        return False
    outward = ((patches[:, :2] - middle[:2]) * patches[:, 2:]).sum(axis=1)
    normals = patches[:, 2] + 1j * patches[:, 3]
    lengths = middle.distances_to(patches) * abs(normals)
    curved = abs(normals.sum()) < _FLAT * abs(normals).sum()
    return bool(curved and outward.sum() > 0.7 * lengths.sum())


def _length_of(patches: Floats, resolution: float) -> float:
    """By the fewest cells that they fill: a wall along the edge between two rows fills both."""
    shifts = (0.0, 0.0), (0.0, 0.5), (0.5, 0.0), (0.5, 0.5)
    filled = (np.unique(np.floor(patches[:, :2] / resolution + shift), axis=0) for shift in shifts)
    return resolution * min(map(len, filled))


def _facings(patches: Floats) -> Floats:
    """How much surface faces each way."""
    directions = np.arctan2(patches[:, 3], patches[:, 2])
    bins = np.rint(directions * _BINS / math.tau).astype(np.int64) % _BINS
    sureness = patches[:, 2] ** 2 + patches[:, 3] ** 2
    return np.bincount(bins, sureness, _BINS).astype(np.float64)


def _differ(first: Pose, second: Pose) -> bool:
    return max(first.distance_to(second), abs(wrap(first.theta - second.theta))) > _APART
