"""A capability that a robot has only if its mission asks for it."""

from collections.abc import Iterable

from saras.geometry import Disc
from saras.navigation.marks import Mark


class Equipment:
    """Takes part in every tick, whatever the tree does. Override what is needed."""

    def sense(self) -> None:
        """Called before the tree is ticked, once the pose and the map are up to date."""

    def act(self) -> None:
        """Called after the tree is ticked, if the robot is fit to move."""

    def stop(self) -> None:
        """Called in place of `act` if it is not, in a pause, and when the run ends."""

    def obstacles(self) -> Iterable[Disc]:
        """Things on the map that the lidar misses, for the planner and the guard to avoid."""
        return ()

    def marks(self) -> Iterable[Mark]:
        """What the robot believes of it, for displays."""
        return ()
