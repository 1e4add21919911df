"""A rigid body that wears tags.

A tag faces along the x axis of its mount, with its top towards z. Its size is the distance between
the corners that the detector reports, which in some families lie well inside the printed pattern.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from saras.geometry import Floats, Mount, wrap

# In the detector's order: bottom left, bottom right, top right, top left, as one faces the tag.
UNIT_CORNERS = np.array([[0, -0.5, -0.5], [0, 0.5, -0.5], [0, 0.5, 0.5], [0, -0.5, 0.5]])


@dataclass(frozen=True, eq=False)
class TagBody:
    """Tags of one family and size, and where each id is mounted on the body."""

    family: str
    size: float
    mounts: Mapping[int, Mount]

    @classmethod
    def cube(
        cls, family: str, size: float, side: float, height: float, first_id: int = 0, count: int = 4
    ) -> "TagBody":
        """Tags on the sides of a cube whose centre is `height` up: front, left, back, right.

        Eight tags take a second cube, standing on the first and turned by 45 degrees. An octagon
        with sides as wide would overhang the robot.
        """
        if count not in (4, 8):
            raise ValueError(f"a cube carries 4 tags and two cubes carry 8, not {count}")
        mounts = {}
        for number in range(count):
            storey, face = divmod(number, 4)
            yaw = wrap(face * math.pi / 2 + storey * math.pi / 4)
            x, y = side / 2 * math.cos(yaw), side / 2 * math.sin(yaw)
            mounts[first_id + number] = Mount(x, y, height + storey * side, yaw=yaw)
        return cls(family, size, mounts)

    @property
    def ids(self) -> tuple[int, ...]:
        return tuple(self.mounts)

    @cached_property
    def corners(self) -> Mapping[int, Floats]:
        """Each tag's (4, 3) corners in the body's frame."""
        frames = {tag: mount.matrix() for tag, mount in self.mounts.items()}
        return {
            tag: self.size * UNIT_CORNERS @ frame[:3, :3].T + frame[:3, 3]
            for tag, frame in frames.items()
        }
