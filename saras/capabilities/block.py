"""What a robot holds true of one block."""

import math
from dataclasses import dataclass
from typing import Literal

from saras.geometry import Pose

BlockState = Literal["loose", "carried", "delivered", "abandoned"]


@dataclass
class Block:
    """`seen_from` is the range of the sighting that gave `pose`."""

    pose: Pose
    state: BlockState = "loose"
    seen_at: float = -math.inf
    seen_from: float = math.inf
