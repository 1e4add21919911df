"""What can be chosen about SLAM."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SlamSettings:
    """The defaults serve a table-top maze and an office floor alike."""

    resolution: float = 0.05
    """The side of a cell, in metres."""
    particles: int = 300
    max_range: float = 25.0
    """Returns from farther away, in metres, are dropped."""
    search_distance: float = 0.07
    """How far to search, in metres, when odometry is missing or wrong."""
    search_angle: float = 0.25
    """And in radians."""
    notice_kidnapping: bool = True
    """Whether a scan that contradicts the map means that the robot is lost."""
