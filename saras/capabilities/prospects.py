"""One forager's map of resources, kept up from its own frames and its teammates' messages.

Each piece of news is sent once. If it is lost, the teammate finds out by looking for itself.
"""

from collections.abc import Iterator
from typing import Any

from saras.capabilities.ground_tags import GroundTags
from saras.capabilities.scoop import Scoop
from saras.capabilities.team import Team
from saras.drivers.equipment import Equipment
from saras.drivers.site import Site
from saras.geometry import Pose
from saras.navigation.marks import Mark
from saras.navigation.searching.quadtree import Leaf
from saras.navigation.searching.resource_map import ResourceMap

TOPIC = "prospects"


class Prospects(Equipment):
    """`goals` holds where each robot last said that it would look, by its number."""

    def __init__(self, site: Site, ground: GroundTags, scoop: Scoop, team: Team) -> None:
        self.map = ResourceMap(site.low, site.high, site.nest)
        self.goals: dict[int, Pose] = {}
        self._ground, self._scoop, self._team = ground, scoop, team
        self._watched: Leaf | None = None

    def choose(self, pose: Pose, too_near: float) -> Pose:
        """The best place to look next, which the team is told to leave to this robot."""
        claimed = [
            self.goals[mate.number] for mate in self._team.mates if mate.number in self.goals
        ]
        goal = self.map.best(pose, too_near, claimed)
        self._tell("goal", goal)
        return goal

    def note_empty(self, place: Pose) -> None:
        """A visit found nothing, whatever was remembered there."""
        for tag in self.map.tags_at(place):
            self._tell("gone", tag)
        self._tell("empty", place)

    def sense(self) -> None:
        for sender, news in self._team.received(TOPIC):
            self._learn(sender, *news)
        if (gaze := self._ground.gaze) is None:
            return
        for tag, place in self._ground.resources.items():
            if tag not in self.map.places:
                self._tell("seen", tag, place)
        if self._scoop.load in self.map.places:
            self._tell("gone", self._scoop.load)
        if (leaf := self.map.weights.leaf_at(gaze)) != self._watched:
            self._watched = leaf
            if not self._ground.resources:
                self._tell("empty", gaze)

    def marks(self) -> Iterator[Mark]:
        for place in self.map.places.values():
            yield Mark("resource", [place])
        if goal := self.goals.get(self._team.badge.number):
            yield Mark("prospect", [goal], radius=0.2)

    def _tell(self, *news: Any) -> None:
        self._learn(self._team.badge.number, *news)
        self._team.send(TOPIC, news)

    def _learn(self, sender: int, *news: Any) -> None:
        match news:
            case "seen", tag, place:
                self.map.add(tag, place)
            case "gone", tag:
                self.map.remove(tag)
            case "empty", place:
                self.map.lower(place)
            case "goal", place:
                self.goals[sender] = place
