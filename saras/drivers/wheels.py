"""Who commands the wheels.

Every leaf gets a handle of its own. Its command holds until it gives another, ends or is halted,
and releasing a handle withdraws only that leaf's command, so a late halt cannot stop the robot
under the leaf that has just taken over.
"""

from __future__ import annotations

from saras.geometry import STOP, Twist


class Wheels:
    """The drive, as leaves see it. The newest command that has not lapsed wins."""

    def __init__(self, commands: dict[Wheels, Twist] | None = None) -> None:
        self._commands = {} if commands is None else commands

    def handle(self) -> Wheels:
        return Wheels(self._commands)

    def drive(self, twist: Twist) -> None:
        self.release()
        self._commands[self] = twist

    def release(self) -> None:
        self._commands.pop(self, None)

    @property
    def command(self) -> Twist:
        return next(reversed(self._commands.values()), STOP)
