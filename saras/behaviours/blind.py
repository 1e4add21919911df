"""Leaves that ask about a Blind bot, or change what the mission holds of it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.geometry import Pose
from saras.trees import Action, Condition, Input, Output, Status, Uses
from saras.units import Metres, Seconds

if TYPE_CHECKING:
    from saras.capabilities.blind_bots import BlindBots
    from saras.navigation.navigator import Navigator


class BlindFound(Condition):
    """Whether a Blind bot has been sighted, and neither lost nor delivered since. Says which.

    Given a `berth`, it passes over any that walls or other Blind bots cut off from there.
    """

    bot: Output[int]
    berth: Input[Pose | None] = None
    blind: Uses[BlindBots]
    navigator: Uses[Navigator]

    def check(self) -> bool:
        waiting = self.blind.waiting()
        for number in waiting:
            if self.berth is None or self._may_reach(self.berth, number):
                self.bot = number
                return True
        return self.deny("the Blind bot is cut off" if waiting else "no Blind bot has been sighted")

    def _may_reach(self, berth: Pose, number: int) -> bool:
        from saras.navigation.manoeuvres.tow_plan import (
            may_be_towed,  # checking a mission needs no planner
        )

        bot = self.blind[number]
        return may_be_towed(self.navigator, bot.disc(), self.blind.discs(apart_from=bot), berth)


class BlindSeen(Condition):
    """Whether the camera has seen a Blind bot lately."""

    bot: Input[int] = 0
    within: Input[Seconds] = 5.0
    blind: Uses[BlindBots]

    def check(self) -> bool:
        seen = self.blind[self.bot].unseen_for <= self.within
        return seen or self.deny(f"the Blind bot has been out of sight for {self.within:g} s")


class LocateBlind(Action):
    """Give a Blind bot's last known pose."""

    bot: Input[int] = 0
    pose: Output[Pose]
    blind: Uses[BlindBots]

    def step(self) -> Status:
        bot = self.blind[self.bot]
        if not bot.ever_seen:
            return self.fail("the Blind bot has never been sighted")
        self.pose = bot.pose
        return Status.SUCCESS


class DeclareLost(Action):
    """Count a Blind bot as not found until its next sighting."""

    bot: Input[int] = 0
    blind: Uses[BlindBots]

    def step(self) -> Status:
        self.blind[self.bot].found = False
        return Status.SUCCESS


class Deliver(Action):
    """Count a Blind bot as delivered. Fails unless it and the Seeker are both at the berth.

    With `exactly`, the berth is the Blind bot's alone.
    """

    bot: Input[int] = 0
    berth: Input[Pose]
    tolerance: Input[Metres] = 0.18
    exactly: Input[bool] = False
    blind: Uses[BlindBots]
    navigator: Uses[Navigator]

    def step(self) -> Status:
        bot = self.blind[self.bot]
        if self.navigator.lost or not bot.located:
            return self.fail("the Blind bot is not in sight at its berth")
        seeker = [] if self.exactly else [("Seeker", self.navigator.pose)]
        for who, pose in (("Blind bot", bot.pose), *seeker):
            if (distance := pose.distance_to(self.berth)) > self.tolerance:
                return self.fail(f"the {who} is {distance:.2f} m from the berth")
        bot.delivered = True
        return Status.SUCCESS


class AllDelivered(Condition):
    """Whether every Blind bot to which the Seeker has a link has been delivered."""

    blind: Uses[BlindBots]

    def check(self) -> bool:
        return not self.blind.undelivered or self.deny("a Blind bot has been left without a berth")
