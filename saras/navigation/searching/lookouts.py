"""Places to stand and look from."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from saras.geometry import Pose
from saras.navigation.navigator import Navigator
from saras.navigation.searching import sight
from saras.navigation.searching.coverage import Coverage
from saras.navigation.searching.sight import Cells

SPENT = 0.3  # a lookout is no longer worth the trip once this share of its promise is left
ELBOW_ROOM = 0.10  # the gap to obstacles that a lookout should leave, where the place allows


@dataclass(frozen=True)
class Lookout:
    """Where to stand, and the cells that going there would still reveal."""

    pose: Pose
    remaining: Callable[[], Cells]
    promised: int

    @classmethod
    def promising(cls, pose: Pose, remaining: Callable[[], Cells]) -> "Lookout":
        return cls(pose, remaining, len(remaining()))

    @property
    def worthwhile(self) -> bool:
        return len(self.remaining()) > SPENT * self.promised


class Reach:
    """How far the robot must travel to each cell, as the map stands now."""

    def __init__(self, navigator: Navigator) -> None:
        cost_map = navigator.cost_map()
        self.grid = navigator.localiser.grid
        self.clearance = cost_map.clearance
        self.travel = cost_map.distances_from(navigator.pose)
        self.cramped = np.maximum(navigator.limits.radius + ELBOW_ROOM - self.clearance, 0.0)

    def pose_of(self, cell: Cells) -> Pose:
        return Pose(*self.grid.centres_of(cell).tolist())

    def best_of(self, cells: Cells) -> Pose | None:
        """The nearest of these cells, counting a squeeze as a detour. None if all are cut off."""
        at = tuple(cells.T)
        costs = self.travel[at] + 10.0 * self.cramped[at]
        if not np.isfinite(costs).any():
            return None
        return self.pose_of(cells[costs.argmin()])


def view_of(target: Pose, near: float, far: float, reach: Reach, coverage: Coverage) -> Pose | None:
    """The nearest place from which the target is in plain sight, at a range from near to far."""
    # Sight of the target's flanks too, so that no corner hides half of it.
    flanks = [target, *(target @ offset for offset in _FLANKS)]
    views = [coverage.in_view(flank, math.pi, far, sight.UNKNOWN_DEPTH) for flank in flanks]
    votes = np.zeros(reach.travel.shape, np.int64)
    for view in views:
        votes[tuple(view.T)] += 1
    cells = views[0][target.distances_to(reach.grid.centres_of(views[0])) >= near]
    clear = cells[votes[tuple(cells.T)] >= sum(len(view) > 0 for view in views)]
    place = reach.best_of(clear) or reach.best_of(cells)
    return place.facing(target) if place else None


_FLANKS = (Pose(0.07, 0.0), Pose(-0.07, 0.0), Pose(0.0, 0.07), Pose(0.0, -0.07))
