"""Where to go next in an unknown place: to a frontier for the map, or to a view for the camera."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import ndimage

from saras.geometry import Floats, Pose, wrap
from saras.navigation.grid import Grid, Mask
from saras.navigation.navigator import Navigator
from saras.navigation.searching import sight
from saras.navigation.searching.coverage import Coverage
from saras.navigation.searching.lookouts import Lookout, Reach, view_of
from saras.navigation.searching.sight import Cells

LEAST_FRONTIER = 0.2  # metres; nothing could pass through a shorter one
LEAST_GAIN = 0.02  # square metres worth a trip
AMPLE_GAIN = 0.35  # square metres beyond which a view is no better, so that near ones win
UNKNOWN_WORTH = 0.6  # unmapped space may turn out to be wall
STOPPING_TIME = 2.0  # seconds that any lookout costs
LATTICE = 0.15  # metres between the places that are considered


def frontier_mask(grid: Grid) -> Mask:
    """Free cells that border on unmapped ones (Yamauchi, 1997)."""
    frontier: Mask = grid.free & ndimage.binary_dilation(grid.log_odds == 0, border_value=1)
    return frontier


def nearest_frontier(
    reach: Reach, coverage: Coverage, abandoned: list[Pose], within: float
) -> Lookout | None:
    """A lookout so near the frontier that takes the least travel, of those not yet abandoned."""
    grid = reach.grid
    mask = frontier_mask(grid)
    labels, _ = ndimage.label(mask, np.ones((3, 3)))
    cells = np.argwhere(
        mask & (np.bincount(labels.ravel())[labels] * grid.resolution >= LEAST_FRONTIER)
    )
    for place in abandoned:
        cells = cells[place.distances_to(grid.centres_of(cells)) > 2 * within]
    # A frontier is rarely itself passable, so it is ranked by the travel to its surroundings.
    travel = ndimage.minimum_filter(reach.travel, size=7)[tuple(cells.T)]
    for cell in cells[np.argsort(travel, kind="stable")[: np.isfinite(travel).sum()]]:
        target = reach.pose_of(cell)
        if pose := view_of(target, 0.0, within, reach, coverage):
            points = grid.centres_of(cells)
            stretch = points[target.distances_to(points) < 1.5 * LEAST_FRONTIER]
            return Lookout.promising(pose, lambda: _still_frontier(coverage, stretch))  # noqa: B023
    return None


def _still_frontier(coverage: Coverage, points: Floats) -> Cells:
    grid = coverage.localiser.grid
    cells = grid.cells_of(points)
    beside = cells[:, None] + np.array([(0, 1), (1, 0), (0, -1), (-1, 0)])
    beside = beside.clip(0, np.array(grid.log_odds.shape) - 1)
    still: Cells = cells[(grid.log_odds[beside[..., 0], beside[..., 1]] == 0).any(axis=1)]
    return still


def best_view(
    navigator: Navigator, reach: Reach, coverage: Coverage, spoken_for: Sequence[Pose] = ()
) -> Lookout | None:
    """The pose from which the camera would see the most new floor for the time spent."""
    grid, eye, limits, here = reach.grid, coverage.eye, navigator.limits, navigator.pose
    worth = np.where(grid.free, 1.0, UNKNOWN_WORTH) * ~coverage.settled * grid.resolution**2
    worth = worth.astype(np.float32)
    for pose in spoken_for:
        worth[tuple(coverage.in_view(pose, eye.half_angle, eye.reach, sight.UNKNOWN_DEPTH).T)] = 0
    headings = np.arange(sight.RAYS) * sight.RAY_ANGLE + grid.origin.theta
    best, best_rate = None, 0.0
    for cell in _candidates(reach):
        at = tuple(cell)
        driving = STOPPING_TIME + (reach.travel[at] + 10.0 * reach.cramped[at]) / limits.speed
        if AMPLE_GAIN / (STOPPING_TIME + reach.travel[at] / limits.speed) <= best_rate:
            break
        gains = sight.gains(
            grid.log_odds, worth, cell + 0.5, eye.half_angle, eye.reach / grid.resolution
        )
        if gains.max() < LEAST_GAIN:
            continue
        place = reach.pose_of(cell)
        setting_off = here.bearing_to(place) if reach.travel[at] > LATTICE else 0.0
        arriving = abs((headings - here.theta - setting_off + math.pi) % math.tau - math.pi)
        seconds = driving + (abs(setting_off) + arriving) / limits.turn_rate
        rates = np.where(gains >= LEAST_GAIN, np.minimum(gains, AMPLE_GAIN), 0.0) / seconds
        if rates.max() > best_rate:
            best_rate = float(rates.max())
            best = Pose(place.x, place.y, wrap(float(headings[rates.argmax()])))
    if best is None:
        return None
    view = best, eye.half_angle, eye.reach, sight.UNKNOWN_DEPTH
    return Lookout.promising(best, lambda: coverage.unsettled(coverage.in_view(*view)))


def _candidates(reach: Reach) -> Cells:
    """The roomiest reachable cell of each square of a lattice, nearest first."""
    cells = np.argwhere(np.isfinite(reach.travel))
    cells = cells[np.argsort(-reach.clearance[tuple(cells.T)], kind="stable")]
    squares = cells // round(LATTICE / reach.grid.resolution)
    cells = cells[np.unique(squares @ (reach.travel.shape[1], 1), return_index=True)[1]]
    ordered: Cells = cells[np.argsort(reach.travel[tuple(cells.T)], kind="stable")]
    return ordered
