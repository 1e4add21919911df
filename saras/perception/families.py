"""The AprilTag families, and what their tags look like."""

from collections.abc import Sequence
from typing import NamedTuple

from saras.files import InputError
from saras.perception.observations import Image


class Family(NamedTuple):
    """How many ids there are, and how many cells span the pattern and the detected square."""

    ids: int
    cells: int
    cells_between_corners: int


FAMILIES = {
    "tag16h5": Family(30, 8, 6),
    "tag25h9": Family(35, 9, 7),
    "tag36h11": Family(587, 10, 8),
    "tagCircle21h7": Family(38, 9, 5),
    "tagCircle49h12": Family(65535, 11, 5),
    "tagCustom48h12": Family(42211, 10, 6),
    "tagStandard41h12": Family(2115, 9, 5),
    "tagStandard52h13": Family(48714, 10, 6),
}


def family_named(name: str) -> str:
    """The full name of a family, which may be given in any case, or by its end alone: `36h11`."""
    matches = [known for known in FAMILIES if known.lower().endswith(name.strip().lower())]
    if len(matches) != 1:
        raise InputError(f"there is no tag family '{name}'; choose from {', '.join(FAMILIES)}")
    return matches[0]


def families_named(names: Sequence[str]) -> list[str]:
    """The full names, once each. `all` stands for every family."""
    return list(FAMILIES if "all" in names else dict.fromkeys(map(family_named, names)))


def printed_width(family: str, size: float) -> float:
    """The width of the whole pattern of a tag whose detected corners are `size` apart."""
    layout = FAMILIES[family_named(family)]
    return size * layout.cells / layout.cells_between_corners


def pattern(family: str, tag: int) -> Image:
    """The upright tag, one pixel a cell, in black (0) and white (255)."""
    from saras.perception import apriltag

    family = family_named(family)
    if not 0 <= tag < FAMILIES[family].ids:
        raise InputError(f"{family} has no id {tag}: its ids are 0 to {FAMILIES[family].ids - 1}")
    return apriltag.draw(family, tag)
