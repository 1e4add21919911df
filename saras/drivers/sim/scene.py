"""What the simulated sensors look at."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from saras.geometry import STOP, Floats, Pose, Twist

if TYPE_CHECKING:
    from saras.drivers.sim.floor_tags import FloorTags
    from saras.perception.tag_body import TagBody


@dataclass
class Solid:
    """A round body, as it truly is."""

    name: str
    radius: float
    pose: Pose
    twist: Twist = STOP
    tags: "TagBody | None" = None
    low: bool = False  # a lidar passes over it


@dataclass
class Scene:
    """The faces of the walls, as rows of (x1, y1, x2, y2), and the bodies among them."""

    walls: Floats
    solids: list[Solid]
    floor_tags: "FloorTags | None" = None
