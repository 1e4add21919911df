"""Leaves through which the robots of a team talk."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from saras.trees import Action, Condition, Input, Output, Status, Uses

if TYPE_CHECKING:
    from saras.drivers.team import Team


class Post(Action):
    """Tell the team a value, again and again until it is replaced. Null withdraws it."""

    topic: Input[str]
    value: Input[Any] = True
    team: Uses[Team]

    def step(self) -> Status:
        try:
            self.team.post(self.topic, self.value)
        except ValueError as error:
            return self.fail(str(error))
        return Status.SUCCESS


class Posted(Condition):
    """Whether a teammate in touch, of any role or of the one given, posts on a topic. Says what.

    Of several, the one with the lowest number is read.
    """

    topic: Input[str]
    role: Input[str | None] = None
    value: Output[Any]
    sender: Output[int]
    team: Uses[Team]

    def check(self) -> bool:
        for mate in sorted(self.team.mates, key=lambda mate: mate.number):
            if self.topic in mate.posts and self.role in (None, mate.role):
                self.value, self.sender = mate.posts[self.topic], mate.number
                return True
        self.feedback_message = f"no {self.role or 'teammate'} has posted '{self.topic}'"
        return False


class AllPosted(Condition):
    """Whether every teammate in touch posts on a topic."""

    topic: Input[str]
    team: Uses[Team]

    def check(self) -> bool:
        awaited = [mate.name for mate in self.team.mates if self.topic not in mate.posts]
        self.feedback_message = f"no '{self.topic}' from {', '.join(awaited)}" if awaited else ""
        return not awaited


class InTouch(Condition):
    """Whether every other robot of the team has been heard from lately."""

    team: Uses[Team]

    def check(self) -> bool:
        silent = self.team.badge.team_size - 1 - len(self.team.mates)
        self.feedback_message = f"no word from {silent} of the team" if silent > 0 else ""
        return silent <= 0
