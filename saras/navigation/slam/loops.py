"""Loop closure, for buildings so large that the pose drifts before the robot comes round again.

The robot is tracked on a small map that is begun afresh every few metres. Each finished submap is
searched for the walls of earlier ones that may lie near, more widely the longer the way between
them. Each that is found adds a link to a graph of the submaps, which is then relaxed.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from saras.geometry import Floats, Pose, wrap
from saras.navigation.slam.matching import Prior, align
from saras.navigation.slam.patches import place, thinned
from saras.navigation.slam.pose_graph import Link, relax
from saras.navigation.slam.search import Scores, correlate
from saras.navigation.slam.surface_map import SurfaceMap

SUBMAP_REACH = 5.0  # metres from where a submap begins to where the next does
_OVERLAP = 9.0  # submaps farther apart share too little
_MOST_CANDIDATES = 6
_SEARCH_POINTS, _MATCH_POINTS = 250, 1500
_SEARCH_TURN = 0.012

# Pairs of metres and radians.
_LEAST_DOUBT, _DOUBT_PER_METRE, _MOST_DOUBT = (0.3, 0.04), (0.03, 0.003), (5.0, 0.5)
_LINK_DEVIATION = 0.02, 0.003

_ENOUGH_SUPPORT = 8.0  # metres of wall in common
_MOST_CONFLICT = 0.15  # as a share of the support
_RIVAL_DISTANCE, _RIVAL_SHARE = 0.4, 0.8
_BREAKING_STRAIN = 8.0
_INDEPENDENT_SHARE = 0.01  # of a submap's patches: their errors are mostly shared


class _Submap(NamedTuple):
    """`anchor` is a pose within it, as tracked; its walls are kept in that pose's frame."""

    anchor: Pose
    patches: Floats


class SubmapGraph:
    """Finished submaps, and where each is now believed to lie."""

    def __init__(self) -> None:
        self._submaps: list[_Submap] = []
        self._poses: list[Pose] = []
        self._chain: list[Link] = []
        self._loops: list[Link] = []

    @property
    def loops(self) -> int:
        return len(self._loops)

    def correction(self, submap: int) -> Pose:
        """The transform from poses as they were tracked on a submap to where they belong."""
        return self._poses[submap] @ self._submaps[submap].anchor.inverse()

    def add(self, surfaces: SurfaceMap, anchor: Pose) -> None:
        """Take in the next submap, and close what loops it can."""
        newest = len(self._submaps)
        self._poses.append(self.correction(-1) @ anchor if newest else anchor)
        if newest:
            seen = anchor.seen_from(self._submaps[-1].anchor)
            self._chain.append(Link(newest - 1, newest, seen, _inverse(_least_covariance())))
        self._submaps.append(_Submap(anchor, place(surfaces.trusted_patches(), anchor.inverse())))
        appeal, tried = surfaces.appeal(), {newest, newest - 1}
        for _ in range(_MOST_CANDIDATES):
            if (candidate := self._nearest(tried)) is None:
                break
            tried.add(candidate[0])
            if link := self._find(surfaces, appeal, *candidate):
                self._accept(link)

    def _nearest(self, tried: set[int]) -> tuple[int, Floats] | None:
        """The next submap to look for, and by how many metres and radians it may be misplaced."""
        links, count = self._chain + self._loops, len(self._poses)
        if not links:
            return None
        lengths = [math.hypot(*link.seen[:2]) + 1e-6 for link in links]
        ends = [link.first for link in links], [link.second for link in links]
        graph = sparse.csr_matrix((lengths, ends), (count, count))
        ways = dijkstra(graph, directed=False, indices=count - 1)
        doubts = np.minimum(_LEAST_DOUBT + np.outer(ways, _DOUBT_PER_METRE), _MOST_DOUBT)
        gaps = np.array([pose.distance_to(self._poses[-1]) for pose in self._poses]) - doubts[:, 0]
        gaps[list(tried)] = np.inf
        nearest = int(gaps.argmin())
        return (nearest, doubts[nearest]) if gaps[nearest] < _OVERLAP else None

    def _find(self, surfaces: SurfaceMap, appeal: Scores, old: int, doubt: Floats) -> Link | None:
        """Look on the newest submap for an old one's walls."""
        anchor = self._submaps[-1].anchor
        # Seen from where the new anchor is thought to be, so that the search turns about there.
        expected = self._poses[-1].seen_from(self._poses[old])
        patches = place(self._submaps[old].patches, expected.inverse())
        patches = patches[np.hypot(patches[:, 0], patches[:, 1]) < _OVERLAP + doubt[0]]
        guess = _only_fit(surfaces, appeal, patches, anchor, *doubt.tolist())
        if guess is None:
            return None
        match = align(surfaces, thinned(patches, _MATCH_POINTS), guess, Prior(guess, 0.1, 0.02))
        verdict = surfaces.judge(patches, match.pose)
        if (
            verdict.agreeing * surfaces.resolution < _ENOUGH_SUPPORT
            or verdict.conflicting > _MOST_CONFLICT * verdict.agreeing
        ):
            return None
        # The match is uncertain along the tracking frame's axes, and a link along the old anchor's.
        turn = np.eye(3)
        turn[:2, :2] = Pose(0, 0, expected.theta - match.pose.theta).place(np.eye(2)).T
        covariance = _inverse(_INDEPENDENT_SHARE * match.information + np.eye(3))
        information = _inverse(turn @ covariance @ turn.T + _least_covariance())
        return Link(old, len(self._poses) - 1, expected @ anchor.seen_from(match.pose), information)

    def _accept(self, link: Link) -> None:
        """Relax with a new loop, then drop any loop that all the other links contradict."""
        self._loops.append(link)
        poses = relax(self._poses, self._chain + self._loops)
        worst = max(self._loops, key=lambda loop: loop.strain(poses))
        if worst.strain(poses) > _BREAKING_STRAIN:
            self._loops = [loop for loop in self._loops if loop is not worst]
            poses = relax(poses, self._chain + self._loops)
        self._poses = poses


def _inverse(matrix: Floats) -> Floats:
    return np.linalg.inv(matrix).astype(np.float64)


def _least_covariance() -> Floats:
    distance, angle = _LINK_DEVIATION
    return np.diag([distance**2, distance**2, angle**2])


def _only_fit(
    surfaces: SurfaceMap, appeal: Scores, patches: Floats, centre: Pose, metres: float, angle: float
) -> Pose | None:
    """The best pose near the centre, unless one elsewhere is nearly as good, as in a corridor."""
    resolution = surfaces.resolution
    reach, turns = math.ceil(metres / resolution), math.ceil(angle / _SEARCH_TURN)
    headings = centre.theta + np.arange(-turns, turns + 1) * _SEARCH_TURN
    x, y, _ = surfaces.local(centre)
    points = thinned(patches, _SEARCH_POINTS)[:, :2] / resolution
    first, side = (x / resolution - reach, y / resolution - reach), 2 * reach + 1
    scores = correlate(appeal, points, headings, first, (side, side))
    heading, row, column = map(int, np.unravel_index(scores.argmax(), scores.shape))
    rows, columns = np.ogrid[:side, :side]
    elsewhere = np.hypot(rows - row, columns - column) * resolution > _RIVAL_DISTANCE
    if _RIVAL_SHARE * scores.max() <= scores.max(axis=0)[elsewhere].max(initial=0):
        return None
    across, up = (column - reach) * resolution, (row - reach) * resolution
    return Pose(centre.x + across, centre.y + up, wrap(float(headings[heading])))
