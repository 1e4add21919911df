"""Leaves through which the robots of a team talk."""

from __future__ import annotations

from typing import Any

from saras.capabilities.team import ENDED, Team
from saras.trees import Action, Condition, Input, Output, Status, Uses
from saras.units import Seconds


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
        return self.deny(f"no {self.role or 'teammate'} has posted '{self.topic}'")


class AllPosted(Condition):
    """Whether every teammate that is in touch, and has not ended, posts on a topic."""

    topic: Input[str]
    team: Uses[Team]

    def check(self) -> bool:
        awaited = [
            mate.name for mate in self.team.mates if not mate.posts.keys() & {self.topic, ENDED}
        ]
        return not awaited or self.deny(f"no '{self.topic}' from {', '.join(awaited)}")


class InTouch(Condition):
    """Whether every other robot of the team has been heard from lately."""

    team: Uses[Team]

    def check(self) -> bool:
        silent = self.team.badge.team_size - 1 - len(self.team.mates)
        return silent <= 0 or self.deny(f"no word from {silent} of the team")


class Claim(Action):
    """Take a value under a topic, such as a task or a lock, which no teammate can then take.

    It listens for rivals for `settle`, which must exceed a message's round trip. The claim lasts
    until it is released or replaced, or the robot falls out of touch.
    """

    topic: Input[str]
    value: Input[Any] = True
    settle: Input[Seconds] = 0.8
    team: Uses[Team]

    def start(self) -> None:
        self._since = self.clock.now()

    def step(self) -> Status:
        team, topic, value = self.team, self.topic, self.value
        if team.outbid(topic, value):
            team.release(topic)
            return self.fail(f"a teammate has claimed the {topic}")
        held = team.claimed(topic) == value or self.clock.now() - self._since >= self.settle
        team.claim(topic, value, held=held)
        return Status.SUCCESS if held else Status.RUNNING

    def halt(self) -> None:
        self.team.release(self.topic)


class Holds(Condition):
    """Whether this robot has a claim under a topic."""

    topic: Input[str]
    team: Uses[Team]

    def check(self) -> bool:
        return self.team.claimed(self.topic) is not None or self.deny(
            f"no claim on the {self.topic}"
        )


class Release(Action):
    """Give up the claim under a topic, if there is one."""

    topic: Input[str]
    team: Uses[Team]

    def step(self) -> Status:
        self.team.release(self.topic)
        return Status.SUCCESS
