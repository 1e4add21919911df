"""Right of way among the robots of a team.

Each posts its priority and the stretch that it is about to drive. A robot keeps off the stretches
of those who outrank it, and plans straight through the others, who will make way. One that is in
the way and stands still can do no better, and is then planned round.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from saras.capabilities.team import Team, Teammate
from saras.drivers.equipment import Equipment
from saras.geometry import Disc, Floats, Pose
from saras.navigation.manoeuvres import right_of_way
from saras.navigation.manoeuvres.right_of_way import gap_to, stretch_ahead
from saras.navigation.marks import Mark
from saras.navigation.navigator import MARGIN, Navigator
from saras.navigation.searching.lookouts import Reach

TOPIC = "traffic"
# Gaps between hulls: at which the one waits, the other makes way, and it is well clear.
WAITING_GAP, YIELDING_GAP, AMPLE_GAP = 0.10, 0.15, 0.23
WAITING_RANGE = 0.8  # metres ahead
LINGER = 1.5  # seconds for which a stretch stays claimed after its motion has ended
SETTLING = 1.5  # seconds at rest in another's way, after which a robot counts as parked
STIRRING = 0.03  # metres, or tenths of a radian
UNHEARD, GIVEN_UP = 0.7, 12.0  # seconds between which a silent teammate may turn up anywhere near


class Notice(NamedTuple):
    priority: int
    stretch: Floats
    parked: bool


class Traffic(Equipment):
    """The higher `priority` has the right of way, and of equals the lower number.

    `reach` is how many metres of its path the robot claims.
    """

    def __init__(self, team: Team, navigator: Navigator) -> None:
        self.priority, self.reach = 0, 1.5
        self._team, self._navigator = team, navigator
        self._hulls = 2 * team.radius
        self._paths = navigator.paths
        self._driving_at = self._in_the_way_at = self._stirred_at = -math.inf
        self._resting_place = navigator.pose
        self._others: list[tuple[Teammate, Pose, Notice]] = []

    def sense(self) -> None:
        navigator, now = self._navigator, self._navigator.clock.now()
        self._others = [
            (mate, mate.pose, Notice(*mate.posts[TOPIC]))
            for mate in self._team.mates
            if mate.pose and TOPIC in mate.posts
        ]
        if navigator.paths or now - self._driving_at > LINGER:
            self._paths, self._driving_at = navigator.paths, now
        x, y, turn = navigator.pose.seen_from(self._resting_place)
        if max(math.hypot(x, y), abs(turn) / 10) > STIRRING:
            self._resting_place, self._stirred_at = navigator.pose, now
        if self.in_the_way:
            self._in_the_way_at = now
        elif now - self._in_the_way_at >= 2 * LINGER:  # time enough for the other to plan round
            self._stirred_at = now
        stretch = stretch_ahead(self._paths, navigator.pose, self.reach)
        self._team.post(TOPIC, Notice(self.priority, stretch, now - self._stirred_at > SETTLING))

    @property
    def in_the_way(self) -> bool:
        return any(map(self._is_on, self._claimed()))

    def refuge(self) -> Pose | None:
        claimed, berth = np.vstack([np.empty((0, 2)), *self._claimed()]), self._hulls + AMPLE_GAP
        return right_of_way.refuge(Reach(self._navigator), claimed, berth, self._team.radius)

    def awaited(self) -> str | None:
        """Who must make way, or be heard from, before the robot goes on. Its claim then holds."""
        name = next(self._hindrances(), None)
        if name:
            self._driving_at = self._navigator.clock.now()
        return name

    def discs(self) -> list[Disc]:
        """What this robot's plans must avoid. It may cross a stretch that it is already on."""
        radius, wide = self._team.radius, self._team.radius + YIELDING_GAP + 0.04 - MARGIN
        bodies = [
            Disc(pose.x, pose.y, radius)
            for mate, pose, notice in self._others
            if notice.parked or self._yields_to(mate, notice)
        ]
        stretches = [stretch for stretch in self._claimed() if not self._is_on(stretch)]
        return bodies + [Disc(x, y, wide) for stretch in stretches for x, y in stretch.tolist()]

    def marks(self) -> Iterator[Mark]:
        for stretch in self._claimed():
            for point in stretch.tolist():
                yield Mark("right of way", [point])

    def _hindrances(self) -> Iterator[str]:
        pose, speed = self._navigator.pose, self._navigator.limits.speed
        for mate in self._team.known.values():
            silence = self._team.silence_of(mate)
            near = mate.pose and pose.distance_to(mate.pose) < WAITING_RANGE + speed * silence
            if near and UNHEARD < silence < GIVEN_UP:
                yield mate.name
        for mate, place, notice in self._others:
            if notice.parked or self._yields_to(mate, notice):
                continue
            if (
                gap_to(stretch_ahead(self._paths, pose, WAITING_RANGE), place)
                < self._hulls + WAITING_GAP
            ):
                yield mate.name

    def _claimed(self) -> list[Floats]:
        return [notice.stretch for mate, _, notice in self._others if self._yields_to(mate, notice)]

    def _yields_to(self, mate: Teammate, notice: Notice) -> bool:
        return (notice.priority, -mate.number) > (self.priority, -self._team.badge.number)

    def _is_on(self, stretch: Floats) -> bool:
        return gap_to(stretch, self._navigator.pose) < self._hulls + YIELDING_GAP
