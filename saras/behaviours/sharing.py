"""Leaves with which Seekers share a search and its Blind bots."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.geometry import Pose
from saras.trees import Action, Input, Output, Status, Uses

if TYPE_CHECKING:
    from saras.capabilities.blind_bots import BlindBots
    from saras.capabilities.shared_bots import SharedBots
    from saras.capabilities.shared_map import SharedMap
    from saras.capabilities.team import Team
    from saras.navigation.navigator import Navigator
    from saras.navigation.searching.search import Search


class ShareMap(Action):
    """From now on, pool the map and the camera's coverage with the team, and divide the search."""

    shared: Uses[SharedMap]

    def step(self) -> Status:
        self.shared.on = True
        return Status.SUCCESS


class DropLookout(Action):
    """Give up the pose last picked, without holding that against what it would have shown."""

    search: Uses[Search]

    def step(self) -> Status:
        self.search.drop_lookout()
        return Status.SUCCESS


class PickBlind(Action):
    """Pick the nearest Blind bot that waits, has a way to its berth, and is claimed by no other.

    Blind bot n belongs at `berths[n]`. One that this robot has claimed comes first.
    """

    berths: Input[list[Pose]]
    topic: Input[str] = "blind bot"
    bot: Output[int]
    berth: Output[Pose]
    blind: Uses[BlindBots]
    navigator: Uses[Navigator]
    team: Uses[Team]

    def step(self) -> Status:
        here, own = self.navigator.pose, self.team.claimed(self.topic)
        free = [n for n in self.blind.waiting() if not self.team.outbid(self.topic, n)]
        for number in sorted(free, key=lambda n: (n != own, here.distance_to(self.blind[n].pose))):
            if number < len(self.berths) and (number == own or self._is_at_hand(number)):
                self.bot, self.berth = number, self.berths[number]
                return Status.SUCCESS
        return self.fail("no Blind bot can be fetched")

    def _is_at_hand(self, number: int) -> bool:
        from saras.navigation.manoeuvres.tow_plan import (
            may_be_fetched,  # checking a mission needs no planner
        )

        bot = self.blind[number]
        others = self.blind.discs(apart_from=bot)
        return bot.present and may_be_fetched(
            self.navigator, bot.disc(), others, self.berths[number]
        )


class TakeLink(Action):
    """Speak to this Blind bot alone or, without `bot`, leave them all to the rest of the team."""

    bot: Input[int | None] = None
    shared: Uses[SharedBots]

    def step(self) -> Status:
        self.shared.take(self.bot)
        return Status.SUCCESS
