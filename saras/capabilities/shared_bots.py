"""Blind bots that a team of Seekers has in common.

Each Seeker posts what it has seen of them, and the newest evidence wins. A Blind bot obeys one
Seeker at a time, so a Seeker keeps its links silent but for the one that it has taken.
"""

import math
from typing import NamedTuple

from saras.capabilities.blind_bots import BlindBot, BlindBots
from saras.capabilities.team import ENDED, Team
from saras.drivers.equipment import Equipment
from saras.geometry import Disc, Pose
from saras.navigation.localiser import Localiser
from saras.navigation.motion import Clock

TOPIC = "blind bots"
FRESH = 0.3  # seconds for which a Seeker trusts its own senses over another's
JITTER = 0.15  # seconds by which the same evidence may seem newer when it is heard again
SHADOW = 0.05  # round a Blind bot, in which whatever is mapped is taken to be its own


class Word(NamedTuple):
    """Robots share no clock, so evidence has an age and not a stamp."""

    number: int
    pose: Pose
    age: float
    shows_in_scans: bool
    delivered: bool


class SharedBots(Equipment):
    """Keeps `blind` up to date with what the other Seekers know."""

    def __init__(self, team: Team, blind: BlindBots, localiser: Localiser, clock: Clock) -> None:
        self._team, self._blind, self._localiser, self._clock = team, blind, localiser, clock
        self._heard = dict.fromkeys(blind.all, -math.inf)
        self.take(None)

    def take(self, number: int | None) -> None:
        """Speak to that Blind bot alone, or to none."""
        for index, bot in enumerate(self._blind.all):
            bot.attended = index == number

    def sense(self) -> None:
        now = self._clock.now()
        if ENDED in self._team.posts:
            self.take(None)
        for mate in self._team.mates:
            for word in (Word(*word) for word in mate.posts.get(TOPIC, ())):
                self._hear(self._blind[word.number], word, mate.heard_at - word.age)
        words = [
            Word(number, bot.pose, now - bot.track.confirmed_at, bot.shows_in_scans, bot.delivered)
            for number, bot in enumerate(self._blind.all)
            if bot.ever_seen and (bot.delivered or (bot.found and bot.present))
        ]
        self._team.post(TOPIC, words)

    def _hear(self, bot: BlindBot, word: Word, stamp: float) -> None:
        bot.delivered |= word.delivered
        if stamp <= max(bot.track.confirmed_at + FRESH, self._heard[bot] + JITTER):
            return
        if not bot.present and not self._localiser.lost:
            self._localiser.erase(Disc(word.pose.x, word.pose.y, bot.radius + SHADOW))
        self._heard[bot] = stamp
        bot.hear_of(word.pose, word.shows_in_scans)
