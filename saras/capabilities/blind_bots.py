"""The Blind bots as the Seeker knows them: a track and a link each."""

import math
from collections.abc import Sequence

from saras.drivers.protocols import BlindLink, BlindReport
from saras.geometry import ORIGIN, STOP, Disc, Floats, Pose, Twist
from saras.navigation.motion import Clock
from saras.perception.observations import Sighting
from saras.perception.outline import find_outline, seen_through
from saras.perception.tracking import Track

LONGEST_GAP = 0.5  # seconds between reports that odometry can bridge
IN_VIEW = 0.5  # seconds since a sighting
SURPRISE = 0.02  # metres by which a sighting moves the track
COASTING = (0.1, 0.6)  # metres and radians that a Blind bot may cover after the link fails


class BlindBot:
    """One Blind bot. It is `found` from a sighting until the mission declares it lost."""

    def __init__(self, link: BlindLink, radius: float, clock: Clock) -> None:
        self.radius = radius
        self.track = Track()
        self.found = False
        self.present = False  # believed to stand where the track says
        self.delivered = False
        self.attended = True  # or else its link is left to another Seeker
        self._link = link
        self._clock = clock
        self._report: BlindReport | None = None
        self._heard_at = -math.inf
        self._velocity = STOP
        self.shows_in_scans = False
        self._route: Sequence[Pose] = ()

    @property
    def pose(self) -> Pose:
        return self.pose_at(self._clock.now())

    @property
    def linked(self) -> bool:
        return self._report is not None

    @property
    def unheard_for(self) -> float:
        return self._clock.now() - self._heard_at

    @property
    def ever_seen(self) -> bool:
        return self.track.sighted_at > -math.inf

    @property
    def located(self) -> bool:
        """Whether it is in view now, with its heading known."""
        return self.unseen_for <= IN_VIEW and self.track.heading_known

    @property
    def moving(self) -> bool:
        return self._report is not None and self._report.moving

    @property
    def confirmed_at(self) -> float:
        """When a sensor last showed where it is, if its heading is known well enough to drive."""
        return self.track.confirmed_at if self.present and self.track.heading_known else -math.inf

    @property
    def unconfirmed_for(self) -> float:
        return self._clock.now() - self.confirmed_at

    @property
    def unseen_for(self) -> float:
        return self._clock.now() - self.track.sighted_at

    def pose_at(self, stamp: float) -> Pose:
        return self.track.pose @ self._moved_by(stamp)

    def disc(self, margin: float = 0.0) -> Disc:
        return Disc(self.pose.x, self.pose.y, self.radius + margin)

    def listen(self) -> None:
        if self.attended:
            self._link.exchange()
        last, report = self._report, self._link.report()
        if report:
            self._heard_at = self._clock.now()
        if report == last:
            return
        self._report, self._velocity = report, STOP
        if last and report and last.boot == report.boot and report.stamp - last.stamp < LONGEST_GAP:
            step, seconds = report.odometry.seen_from(last.odometry), report.stamp - last.stamp
            self.track.advance(step)
            if seconds > 0.01:
                self._velocity = Twist(step.x / seconds, step.theta / seconds)
        else:
            self.track.doubt(*COASTING)

    def sight(self, sighting: Sighting, observer: Pose) -> bool:
        """Take in a sighting. True if its hull may have been mapped there, as an obstacle.

        That is so where it was not known to stand, and wherever it has come to rest: with the link
        down, it may have coasted out of the place that was kept off the map.
        """
        since, before = self._moved_by(sighting.stamp), self.track.pose
        if not self.track.sight(sighting, observer, self._clock.now(), since):
            return False
        news = not self.present or before.distance_to(self.track.pose) > SURPRISE
        self.found = self.present = True
        return news or not self.moving

    def hear_of(self, pose: Pose, shows_in_scans: bool) -> None:
        """Take a teammate's word for where it stands."""
        self.track.assume(pose, self._clock.now())
        self.found = self.present = True
        self.shows_in_scans |= shows_in_scans

    def scan(self, stamp: float, points: Floats, observer: Pose) -> None:
        """Look for its outline among a scan's points, which are in the observer's frame."""
        expected = self.pose_at(stamp).seen_from(observer)
        if centre := find_outline(points, expected, self.radius):
            self.shows_in_scans |= self.track.confirm(
                stamp, observer @ centre, self._moved_by(stamp)
            )
        elif self.shows_in_scans and stamp - self.track.confirmed_at > LONGEST_GAP:
            self.present = not seen_through(points, expected, self.radius)

    def send(self, route: Sequence[Pose]) -> None:
        """Correct its pose and replace its route, unless that is the route it has."""
        if route is self._route or not (route or self._route):
            return
        self._route = route
        if route and self._report:
            self._link.place(self.track.pose, self._report)
        self._link.follow(route)

    def _moved_by(self, stamp: float) -> Pose:
        """How far it has gone since its latest report, which is the moment the track stands at."""
        if self._report is None:
            return ORIGIN
        return self._velocity.travel(min(stamp - self._report.stamp, LONGEST_GAP))


class BlindBots:
    """All of them, by number."""

    def __init__(self, bots: Sequence[BlindBot]) -> None:
        self.all = tuple(bots)

    def __getitem__(self, number: int) -> BlindBot:
        if not 0 <= number < len(self.all):
            raise IndexError(f"there is no Blind bot {number}: the robot has {len(self.all)} links")
        return self.all[number]

    @property
    def undelivered(self) -> int:
        return sum(not bot.delivered for bot in self.all)

    def waiting(self) -> list[int]:
        """Those that are found and not yet delivered, the most recently sighted first."""
        waiting = [n for n, bot in enumerate(self.all) if bot.found and not bot.delivered]
        return sorted(waiting, key=lambda number: self.all[number].unseen_for)

    def discs(self, apart_from: BlindBot | None = None) -> list[Disc]:
        return [bot.disc() for bot in self.all if bot.present and bot is not apart_from]
