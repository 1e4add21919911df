"""The other robots of a team, as one of them knows them: by their messages, and nothing else.

Each robot broadcasts once a tick: who and where it is, its posts, and what it has to send. A post
stands until it is replaced, so it gets through a bad link. What is sent goes once, and may be lost.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from saras.capabilities.messages import decode, encode
from saras.drivers.protocols import Badge, TeamRadio
from saras.geometry import Disc, Pose
from saras.navigation.marks import Mark
from saras.navigation.motion import Clock

SILENCE = 2.0  # seconds after which a teammate is out of touch
ENDED = "ended"  # the topic on which a robot says that its tree has ended
_CLAIM = "claim on "


class Teammate(NamedTuple):
    """A robot's latest broadcast. It has no `pose` while it does not know where it is."""

    number: int
    name: str
    role: str
    pose: Pose | None
    posts: dict[str, Any]
    heard_at: float


class Team:
    """`mates` holds those in touch, and `known` all that were ever heard, by number."""

    def __init__(self, badge: Badge, radio: TeamRadio | None, radius: float, clock: Clock) -> None:
        self.badge = badge
        self.radius = radius
        self.posts: dict[str, Any] = {}
        self.known: dict[int, Teammate] = {}
        self.mates: list[Teammate] = []
        self._radio, self._clock = radio, clock
        self._outbox: list[tuple[str, object]] = []
        self._inbox: list[tuple[str, int, Any]] = []

    def post(self, topic: str, value: object) -> None:
        """Say this until further notice; None withdraws it. Keep it small."""
        if value is None:
            self.posts.pop(topic, None)
        else:
            self.posts[topic] = decode(encode(value))  # a copy, and a mistake shows at once

    def claim(self, topic: str, value: object, *, held: bool = False) -> None:
        """Bid for a value, such as a task's number. Make it `held` once no rival has shown."""
        self.post(_CLAIM + topic, (value, held))

    def release(self, topic: str) -> None:
        self.post(_CLAIM + topic, None)

    def claimed(self, topic: str) -> Any:
        """The value that this robot holds, if any."""
        value, held = self.posts.get(_CLAIM + topic, (None, False))
        return value if held else None

    def outbid(self, topic: str, value: object) -> bool:
        """Whether another has the better claim: one held beats a bid, and then the lower number."""
        own = self.posts.get(_CLAIM + topic)
        rank = (own[1], -self.badge.number) if own and own[0] == value else (False, -math.inf)
        claims = ((mate.number, mate.posts.get(_CLAIM + topic)) for mate in self.mates)
        return any(bid and bid[0] == value and (bid[1], -number) > rank for number, bid in claims)

    def retire(self) -> None:
        """The robot's tree has ended, so nobody should wait for it. Its other posts stand."""
        self.posts = {key: post for key, post in self.posts.items() if not key.startswith(_CLAIM)}
        self.post(ENDED, True)

    def silence_of(self, mate: Teammate) -> float:
        return self._clock.now() - mate.heard_at

    def send(self, topic: str, value: object) -> None:
        self._outbox.append((topic, value))

    def received(self, topic: str) -> list[tuple[int, Any]]:
        """What has arrived in this tick, each with its sender's number."""
        return [(sender, value) for about, sender, value in self._inbox if about == topic]

    def discs(self, margin: float = 0.0) -> list[Disc]:
        """One that is out of touch is left out, and so is mapped like any other obstacle."""
        poses = (mate.pose for mate in self.mates if mate.pose)
        return [Disc(pose.x, pose.y, self.radius + margin) for pose in poses]

    def marks(self) -> Iterator[Mark]:
        for mate in self.mates:
            if mate.pose:
                yield Mark("teammate", [mate.pose], radius=self.radius)

    def listen(self) -> list[Pose]:
        """Read what has arrived. Returns the places of those whose place was not known before."""
        if self._radio is None:
            return []
        now, placed = self._clock.now(), {mate.number for mate in self.mates if mate.pose}
        self._inbox = []
        for data in self._radio.collect():
            with suppress(ValueError, TypeError):  # as good as lost
                number, name, role, pose, posts, sent = decode(data)
                self.known[number] = Teammate(number, name, role, pose, posts, now)
                self._inbox += [(topic, number, value) for topic, value in sent]
        self.mates = [mate for mate in self.known.values() if now - mate.heard_at <= SILENCE]
        return [mate.pose for mate in self.mates if mate.pose and mate.number not in placed]

    def speak(self, pose: Pose | None) -> None:
        badge, sent, self._outbox = self.badge, self._outbox, []
        if self._radio:
            said = badge.number, badge.name, badge.role, pose, self.posts, sent
            self._radio.send(encode(said))
