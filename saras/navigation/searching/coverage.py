"""What the camera has looked at.

The lidar maps a maze long before the camera has seen into its corners, and only the camera can tell
a Blind bot from a pillar, so searches go by this record and not by the map.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from saras.geometry import Floats, Pose
from saras.navigation.grid import Grid, Mask
from saras.navigation.localiser import Localiser
from saras.navigation.searching import sight
from saras.navigation.searching.sight import Cells

SETTLED = 2  # a cell is settled once seen, or after this many failed attempts to see it
LEGIBLE = 20.0  # pixels across a tag that is read even when it is turned half away
EDGE = 0.1  # radians at each side of the picture, where a tag may be cut
SHARP_SWEEP = 0.6  # metres a second at which a tag may cross the view and still be read


class Eye(NamedTuple):
    """The wedge in which the camera can be relied on to read a tag."""

    mount: Pose
    half_angle: float
    reach: float

    @classmethod
    def of_camera(cls, mount: Pose, field_of_view: float, tag_pixels: float) -> "Eye":
        """`tag_pixels` is the width in the picture of a tag a metre away."""
        return cls(mount, max(field_of_view / 2 - EDGE, EDGE), tag_pixels / LEGIBLE)


class Coverage:
    """A layer over the map, which follows it as it grows."""

    def __init__(self, localiser: Localiser, eye: Eye, radius: float) -> None:
        self.localiser = localiser
        self.eye = eye
        self.latest: tuple[Pose, float] | None = None
        self._radius = radius
        self._origin = localiser.grid.origin
        self._marks = np.zeros(localiser.grid.log_odds.shape, np.uint8)

    @property
    def settled(self) -> Mask:
        return self._aligned() >= SETTLED

    def look(self, pose: Pose, turn_rate: float) -> None:
        """Record a usable frame."""
        self.latest = pose, turn_rate
        self.credit(pose, turn_rate)

    def credit(self, pose: Pose, turn_rate: float) -> None:
        """Mark what a frame shows, whoever took it. Turning blurs it, and the far tags go first."""
        reach = min(self.eye.reach, SHARP_SWEEP / max(abs(turn_rate), 1e-9))
        marks = self._aligned()
        marks[tuple(self.in_view(pose @ self.eye.mount, self.eye.half_angle, reach).T)] = SETTLED
        # No other robot's centre can be this close to ours.
        marks[tuple(self.in_view(pose, math.pi, 1.5 * self._radius).T)] = SETTLED

    def in_view(self, pose: Pose, half_angle: float, reach: float, depth: int = 0) -> Cells:
        """The cells in a wedge, looking through at most `depth` unmapped ones."""
        grid = self.localiser.grid
        heading = pose.theta - grid.origin.theta
        place = place_on(grid, pose)
        cells: Cells = sight.visible(
            grid.log_odds, place, heading, half_angle, reach / grid.resolution, depth
        )
        return cells

    def unsettled(self, cells: Cells) -> Cells:
        unsettled: Cells = cells[self._aligned()[tuple(cells.T)] < SETTLED]
        return unsettled

    def note_failed_attempt(self, cells: Cells) -> None:
        self._aligned()[tuple(self.unsettled(cells).T)] += 1

    def forget(self) -> None:
        self._marks[:] = 0

    def _aligned(self) -> NDArray[np.uint8]:
        grid = self.localiser.grid
        if grid.origin != self._origin or grid.log_odds.shape != self._marks.shape:
            cells = np.argwhere(self._marks)
            before = Grid(grid.log_odds, grid.resolution, self._origin)
            moved = grid.cells_of(before.centres_of(cells))
            inside = ((moved >= 0) & (moved < grid.log_odds.shape)).all(axis=1)
            marks = np.zeros(grid.log_odds.shape, np.uint8)
            marks[tuple(moved[inside].T)] = self._marks[tuple(cells[inside].T)]
            self._origin, self._marks = grid.origin, marks
        return self._marks


def place_on(grid: Grid, pose: Pose) -> Floats:
    """A position in fractional cells, as (row, column)."""
    local = pose.seen_from(grid.origin)
    return np.array((local.y / grid.resolution, local.x / grid.resolution))
