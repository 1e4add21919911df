"""The poses that best agree with a set of measurements between them.

Gauss-Newton over scipy's sparse solver (Grisetti and others, "A tutorial on graph-based SLAM",
2010), with Huber weights so that one wrong measurement cannot bend the whole.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from saras.geometry import Floats, Pose, wrap

_HUBER = 2.0  # standard deviations
_MOST_ROUNDS = 30
_SETTLED = 1e-4


class Link(NamedTuple):
    """Pose `second` as seen from pose `first`, with the information on that (x, y, theta)."""

    first: int
    second: int
    seen: Pose
    information: Floats

    def error(self, poses: Sequence[Pose]) -> Floats:
        x, y, theta = poses[self.second].seen_from(poses[self.first])
        return np.array([x - self.seen.x, y - self.seen.y, wrap(theta - self.seen.theta)])

    def strain(self, poses: Sequence[Pose]) -> float:
        """The error, in standard deviations."""
        error = self.error(poses)
        return math.sqrt(error @ self.information @ error)


def relax(poses: Sequence[Pose], links: Sequence[Link]) -> list[Pose]:
    """The first pose stays where it is. The links must join all the others to it."""
    relaxed = list(poses)
    ends = np.array([(link.first, link.second) for link in links])
    shape = 3 * len(links), 3 * len(poses)
    for _ in range(_MOST_ROUNDS):
        blocks = np.concatenate([_derivatives(link, relaxed) for link in links])
        starts = np.arange(len(links) + 1) * 2
        jacobian = sparse.bsr_matrix((blocks, ends.ravel(), starts), shape).tocsc()[:, 3:]
        weights = sparse.block_diag(
            [link.information * _HUBER / max(link.strain(relaxed), _HUBER) for link in links]
        )
        errors = np.concatenate([link.error(relaxed) for link in links])
        weighted = jacobian.T @ weights
        step = spsolve((weighted @ jacobian).tocsc(), -weighted @ errors)
        moved = np.array(relaxed[1:]) + step.reshape(-1, 3)
        relaxed[1:] = [Pose(x, y, wrap(theta)) for x, y, theta in moved.tolist()]
        if np.abs(step).max() < _SETTLED:
            break
    return relaxed


def _derivatives(link: Link, poses: Sequence[Pose]) -> Floats:
    """Of the link's error, by its first pose and by its second."""
    x, y, _ = poses[link.second].seen_from(poses[link.first])
    cos, sin = math.cos(poses[link.first].theta), math.sin(poses[link.first].theta)
    by_first = [[-cos, -sin, y], [sin, -cos, -x], [0, 0, -1]]
    by_second = [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]
    return np.array([by_first, by_second])
