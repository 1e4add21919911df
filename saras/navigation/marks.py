"""What a capability wants drawn on the map. It offers them from a method `marks()`."""

from collections.abc import Sequence
from typing import NamedTuple


class Mark(NamedTuple):
    """One (x, y) is a point, or a ring if it has a `radius`. More are a line, or an outline.

    Marks of one `kind` share a colour and an entry in the legend.
    """

    kind: str
    points: Sequence[Sequence[float]]
    label: str = ""
    radius: float = 0.0
    closed: bool = False
