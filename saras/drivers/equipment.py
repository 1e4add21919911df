"""A capability that a robot has only if its mission asks for it."""

from collections.abc import Iterable

from saras.navigation.marks import Mark


class Equipment:
    """Takes part in every tick, whatever the tree does. Override what is needed."""

    def sense(self) -> None:
        """Called before the tree is ticked, once the pose and the map are up to date."""

    def act(self) -> None:
        """Called after the tree is ticked, if the robot is fit to move."""

    def stop(self) -> None:
        """Called in place of `act` if it is not, in a pause, and when the run ends."""

    def marks(self) -> Iterable[Mark]:
        """What the robot believes of it, for displays."""
        return ()
