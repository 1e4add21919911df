"""Who commands the wheels, the Seeker's own and the Blind bot's.

Every leaf gets a handle of its own. Its command holds until it gives another, ends or is halted,
and releasing a handle withdraws only that leaf's command, so a late halt cannot stop the robot
under the leaf that has just taken over.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, TypeVar

from saras.geometry import STOP, Pose, Twist

Command = TypeVar("Command")


class Actuator(Generic[Command]):
    """Something that leaves take turns to command. The newest command that has not lapsed wins."""

    def __init__(self, commands: dict[object, Command] | None = None) -> None:
        self._commands = {} if commands is None else commands

    def handle(self) -> Actuator[Command]:
        return type(self)(self._commands)

    def release(self) -> None:
        self._commands.pop(self, None)

    def _give(self, command: Command) -> None:
        self.release()
        self._commands[self] = command

    def _newest(self, otherwise: Command) -> Command:
        return next(reversed(self._commands.values()), otherwise)


class Wheels(Actuator[Twist]):
    """The robot's drive."""

    def drive(self, twist: Twist) -> None:
        self._give(twist)

    @property
    def command(self) -> Twist:
        return self._newest(STOP)


class Leash(Actuator[tuple[int, Sequence[Pose]]]):
    """The right to send waypoints to one Blind bot at a time. The rest stand still."""

    def lead(self, bot: int, route: Sequence[Pose]) -> None:
        self._give((bot, route))

    def route_of(self, bot: int) -> Sequence[Pose]:
        led, route = self._newest((bot, ()))
        return route if led == bot else ()
