"""Towing: both robots under way at once, the Blind bot on a short leash.

The Blind bot is never sent more than one hop beyond the last place where a sensor confirmed it. If
it is carried off, or the Seeker is, it runs out of waypoints long before it reaches a wall.
"""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np

from saras.geometry import STOP, Floats, Pose, Twist
from saras.navigation.following import Follower, Path, turn_rate
from saras.navigation.manoeuvres.berths import BERTH_GAP
from saras.navigation.manoeuvres.tow_plan import TOW_GAP, TowPlan
from saras.navigation.motion import Motion, StallWatch, Stuck
from saras.navigation.navigator import Navigator
from saras.navigation.safety import REACTION

LONGEST_HITCH = 10.0  # seconds without headway
GLANCE_AFTER = 3.0  # seconds without a sighting
HOP = 0.13
CONFIRMATION_LASTS = 0.35  # seconds; one missed scan is enough to stop the Blind bot
FARTHEST_OFF_PATH = 0.15
ARRIVED = 0.02
WALL_GAP = 0.015
GAP_SLACK = 0.08  # the change of gap that takes the Seeker from rest to full speed


class Towed(Protocol):
    """What a tow needs to know of the Blind bot."""

    @property
    def pose(self) -> Pose: ...
    @property
    def radius(self) -> float: ...
    @property
    def moving(self) -> bool: ...
    @property
    def confirmed_at(self) -> float: ...
    @property
    def unconfirmed_for(self) -> float: ...
    @property
    def linked(self) -> bool: ...
    @property
    def unseen_for(self) -> float: ...


def tow(
    plan: TowPlan, navigator: Navigator, blind: Towed, send: Callable[[Sequence[Pose]], None]
) -> Motion:
    """The Seeker's velocities, until both robots are berthed. Waypoints go out through `send`."""
    follower = Follower(plan.seeker, navigator.limits, backwards=plan.seeker_leads)
    clock, travelled, confirmed_at = navigator.clock, 0.0, None
    watch, furthest, gained_at = StallWatch(clock), 0.0, clock.now()
    navigator.paths = plan.seeker, plan.blind
    try:
        while True:
            travelled = plan.blind.progress(blind.pose, travelled - 0.1, travelled + 0.3)
            berthed = plan.blind.length - travelled < ARRIVED
            if berthed and follower.remaining < ARRIVED and not blind.moving:
                return
            if plan.blind.at(travelled).distance_to(blind.pose) > FARTHEST_OFF_PATH:
                raise Stuck("the Blind bot has strayed from its path")
            # A Blind bot whose wheels spin seems to move, but gets no further.
            if travelled + follower.travelled > furthest + StallWatch.DISTANCE:
                furthest, gained_at = travelled + follower.travelled, clock.now()
            if watch.stalled(navigator.pose, blind.pose) or clock.now() - gained_at > LONGEST_HITCH:
                raise Stuck("the tow has come to a standstill")
            if blind.unconfirmed_for > CONFIRMATION_LASTS:
                send(())
            elif blind.confirmed_at != confirmed_at:
                confirmed_at = blind.confirmed_at
                send(next_hop(plan.blind, travelled, navigator, blind))
            twist = _keep_station(follower, plan, navigator, blind, berthed, watch.hindered)
            yield twist if blind.linked else STOP
    finally:
        navigator.paths = ()


def next_hop(path: Path, travelled: float, navigator: Navigator, blind: Towed) -> list[Pose]:
    """The next stretch of the path, cut short of the Seeker, its course and all in its scan."""
    obstacles, limits = _obstacles_round(blind, navigator), navigator.limits
    braking = navigator.localiser.velocity.travel(REACTION + limits.speed / limits.acceleration / 2)
    seeker = navigator.pose, navigator.pose @ braking

    def room(pose: Pose) -> float:
        to_seeker = min(map(pose.distance_to, seeker)) - limits.radius - 0.5 * BERTH_GAP
        to_wall = pose.distances_to(obstacles).min(initial=np.inf) - WALL_GAP
        return float(min(to_seeker, to_wall)) - blind.radius

    least, hop = min(0.0, room(blind.pose)), []
    for distance in sorted({min(travelled + share * HOP, path.length) for share in (0.4, 0.7, 1)}):
        if room(waypoint := path.at(distance)) < least:
            break
        hop.append(waypoint)
    return hop


def _obstacles_round(blind: Towed, navigator: Navigator) -> Floats:
    scan = navigator.localiser.scan
    if scan is None:
        return np.empty((0, 2))
    points = navigator.localiser.pose_at(scan.stamp).place(scan.points)
    ranges = blind.pose.distances_to(points)
    return points[(ranges > blind.radius + 0.05) & (ranges < blind.radius + 2 * HOP)]


def _keep_station(
    follower: Follower,
    plan: TowPlan,
    navigator: Navigator,
    blind: Towed,
    berthed: bool,
    hindered: bool,
) -> Twist:
    pose, limits = navigator.pose, navigator.limits
    surplus = pose.distance_to(blind.pose) - limits.radius - blind.radius - TOW_GAP
    urge = 1.0 if berthed else (-surplus if plan.seeker_leads else surplus) / GAP_SLACK + 0.8
    twist = follower.steer(pose, limits.speed * max(urge, 0.0), closely=hindered)
    bearing = pose.bearing_to(blind.pose)
    # Round a long bend the Blind bot stays just outside the picture, so stop for a glance.
    if follower.remaining < ARRIVED or (blind.unseen_for > GLANCE_AFTER and abs(bearing) > 0.15):
        return Twist(0.0, turn_rate(bearing, limits))
    return twist
