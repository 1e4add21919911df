"""Where two robots can park, either side of one point."""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from saras.geometry import Pose
from saras.navigation.planning import CostMap

BERTH_GAP = 0.07  # between the hulls, at rest
AMPLE_GAP = 0.085  # between a berthed hull and a wall
SURROUNDINGS = 0.7  # metres round a berth in which it might close a passage


class Berths(NamedTuple):
    """The robot that arrives first takes the far one."""

    near: Pose
    far: Pose


def berths_round(middle: Pose, hulls: float, floor: CostMap, side_by_side: bool) -> list[Berths]:
    """Every pair, the best first, for robots that arrive along `middle.theta`.

    `hulls` is the sum of their radii.
    """
    angles = np.linspace(-math.pi, math.pi, 32, endpoint=False)
    headings = middle.theta + angles
    spokes = (hulls + BERTH_GAP) / 2 * np.column_stack((np.cos(headings), np.sin(headings)))
    near, far = np.array(middle[:2]) - spokes, np.array(middle[:2]) + spokes
    room = np.minimum(floor.clearance_at(near), floor.clearance_at(far))
    askew = 0.1 * abs(abs(angles) - math.pi / 2) if side_by_side else 0.02 * abs(angles)
    order = np.argsort(askew - np.minimum(room, hulls / 2 + AMPLE_GAP), kind="stable")
    fitting = order[room[order] >= floor.radius]
    return [Berths(Pose(*near[index].tolist()), Pose(*far[index].tolist())) for index in fitting]


def closes_a_passage(berth: Pose, radius: float, floor: CostMap) -> bool:
    """Whether a robot of this radius, left there, would cut the floor around it in two."""
    grid, reach = floor.grid, round(SURROUNDINGS / floor.grid.resolution)
    corner = np.maximum(grid.cells_of(np.array(berth[:2])) - reach, 0)
    top, left = corner.tolist()
    before = floor.clearance[top : top + 2 * reach, left : left + 2 * reach] >= floor.radius
    cells = np.argwhere(before)
    taken = berth.distances_to(grid.centres_of(cells + corner)) < radius + floor.radius
    after = before.copy()
    after[tuple(cells[taken].T)] = False
    return bool(ndimage.label(after)[1] > ndimage.label(before)[1])


def berths_beside(berth: Pose, hulls: float, floor: CostMap) -> list[Pose]:
    """Places for the Seeker beside a berth that is the Blind bot's alone, the roomiest first."""
    angles = np.linspace(-math.pi, math.pi, 12, endpoint=False)
    spokes = (hulls + 2 * BERTH_GAP) * np.column_stack((np.cos(angles), np.sin(angles)))
    room = np.min([floor.clearance_at(share * spokes + berth[:2]) for share in (0.5, 0.75, 1)], 0)
    ends = spokes + berth[:2]
    best = np.argsort(-floor.clearance_at(ends), kind="stable")
    return [Pose(*ends[index].tolist()) for index in best if room[index] >= floor.radius]
