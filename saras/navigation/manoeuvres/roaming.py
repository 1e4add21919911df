"""What a lost robot does: it explores its sketch, so that it is sure to come by the mapped part."""

import numpy as np
from scipy import ndimage

from saras.geometry import STOP, Floats, Pose
from saras.navigation.following import Follower, Path
from saras.navigation.motion import Motion, StallWatch, Stuck
from saras.navigation.navigator import MARGIN, REPLAN_PERIOD, Navigator
from saras.navigation.planning import CostMap
from saras.navigation.searching.exploration import LEAST_FRONTIER, frontier_mask

ARRIVED = 0.08
LAST_LOOKS = 3  # replans with nowhere to go, during which the search still runs


def roam(navigator: Navigator) -> Motion:
    """Drive from frontier to frontier until the robot knows where it is."""
    clock, radius = navigator.clock, navigator.limits.radius + MARGIN
    watch, idle = StallWatch(clock), 0
    spent: list[Pose] = []
    while sketch := navigator.localiser.sketch:
        costs = CostMap(sketch.grid, radius, surface=sketch.surface())
        route = _route_to_a_frontier(costs, navigator.pose, spent)
        idle = idle + 1 if route is None else 0
        if idle > LAST_LOOKS:
            raise Stuck("the robot has looked everywhere, and no one place on its map fits")
        follower = None if route is None else Follower(Path(route), navigator.limits)
        replan_at = clock.now() + REPLAN_PERIOD
        while navigator.lost and clock.now() < replan_at:
            yield follower.steer(navigator.pose) if follower else STOP
            if follower and (follower.remaining < ARRIVED or watch.stalled(navigator.pose)):
                spent.append(follower.path.at(follower.path.length))
                watch = StallWatch(clock)
                break


def _route_to_a_frontier(costs: CostMap, start: Pose, spent: list[Pose]) -> Floats | None:
    """To the nearest place beside one, away from the places that have been tried."""
    grid = costs.grid
    mask, span = frontier_mask(grid), round(LEAST_FRONTIER / grid.resolution)
    labels, _ = ndimage.label(mask, np.ones((3, 3)))
    mask &= np.bincount(labels.ravel())[labels] >= span
    travel = costs.distances_from(start)
    cells = np.argwhere(ndimage.binary_dilation(mask, iterations=span // 2) & (travel < np.inf))
    for place in spent:
        cells = cells[place.distances_to(grid.centres_of(cells)) > ARRIVED]
    if not len(cells):
        return None
    x, y = grid.centres_of(cells[travel[tuple(cells.T)].argmin()]).tolist()
    return costs.plan(start, Pose(x, y), tolerance=ARRIVED)
