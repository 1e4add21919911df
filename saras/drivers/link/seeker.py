"""The Seeker's end of the link.

Orders belong to a session, which the Blind bot ends whenever heartbeats stop. Within a session an
order is repeated until it is acknowledged or replaced; none is ever carried into the next.
"""

import secrets
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from saras.drivers.link.channel import Channel, Clock
from saras.drivers.link.wire import MAX_WAYPOINTS, Codec, Kind, Message, Verdict, in_range
from saras.drivers.protocols import BlindReport
from saras.geometry import Pose

SILENCE = 0.29  # seconds without a status before the link is down
MAX_ROUND_TRIP = 0.8  # a status that answers an older heartbeat than this was held up, or replayed
REPEAT_AFTER = 0.25
CLOCK_SAMPLES = 40


@dataclass
class _Order:
    """A position or a route, and how its delivery stands."""

    poses: tuple[Pose, ...]
    copies: deque[int] = field(default_factory=lambda: deque(maxlen=16))  # sequence numbers
    sent: float = 0.0
    accepted: bool = False

    def overdue(self, now: float) -> bool:
        patience = REPEAT_AFTER if self.poses else 0.0  # a stop is repeated at every tick
        return not self.accepted and now - self.sent >= patience


@dataclass
class _Session:
    latest: Message  # the newest status
    report: BlindReport | None = None
    reported: float = 0.0
    position: _Order | None = None
    route: _Order | None = None
    # (round trip, our clock less the Blind bot's): the quickest trip tells the offset best.
    clocks: deque[tuple[float, float]] = field(default_factory=lambda: deque(maxlen=CLOCK_SAMPLES))


class SeekerLink:
    """Speaks to one Blind bot. Implements `BlindLink`."""

    def __init__(self, channel: Channel, clock: Clock, key: bytes | None = None) -> None:
        self._channel, self._clock, self._codec = channel, clock, Codec(key)
        self._identity = secrets.randbits(64) | 1
        self._sequence = 0
        self._session: _Session | None = None

    @property
    def taken(self) -> bool:
        """Whether the Blind bot is obeying another Seeker."""
        return self._session is not None and self._session.latest.seeker not in (0, self._identity)

    def exchange(self) -> None:
        for message in self._codec.decode(self._channel.receive()):
            if message.kind is Kind.STATUS:
                self._read_status(message)
            elif message.kind is Kind.ACKNOWLEDGEMENT:
                self._read_acknowledgement(message)
        if session := self._session:
            self._channel.send(self._frame(session, Kind.HEARTBEAT))
            self._repeat_orders(session)

    def report(self) -> BlindReport | None:
        session = self._session
        if session and 0 <= self._clock.now() - session.reported <= SILENCE:
            return session.report
        return None

    def place(self, pose: Pose, as_of: BlindReport) -> None:
        _check([pose])
        session, report = self._session, self.report()
        if session and report and report.boot == as_of.boot:
            session.position = _Order((pose, as_of.odometry))
            self._send_position(session, session.position)
        elif session:
            session.position = None  # no later route may rest on the position that this replaces

    def follow(self, waypoints: Sequence[Pose]) -> None:
        _check(waypoints)
        if session := self._session:
            route = tuple(waypoints) if self.report() and session.position else ()
            if route or session.route is None or session.route.poses:  # a stop is not renewed
                session.route = _Order(route)
                self._send_route(session, session.route)

    def _read_status(self, status: Message) -> None:
        session = self._session
        if session:
            same_boot = status.payload[0] == session.latest.payload[0]
            if status.sequence <= session.latest.sequence if same_boot else self.report():
                return  # out of order, or from a past life of a Blind bot that is still speaking
        if session is None or status.session != session.latest.session:
            session = self._session = _Session(status)
        session.latest = status
        now = self._clock.now()
        if status.seeker == self._identity and 0 <= now - status.echo <= MAX_ROUND_TRIP:
            boot, x, y, theta, odometry_age, echo_age, moving = status.payload
            round_trip = max(now - status.echo - echo_age, 0.0)
            session.clocks.append((round_trip, now - round_trip / 2 - status.time))
            stamp = min(status.time + min(session.clocks)[1], now) - odometry_age
            session.report = BlindReport(
                stamp, boot, status.sequence, Pose(x, y, theta), moving > 0
            )
            session.reported = now

    def _read_acknowledgement(self, message: Message) -> None:
        session, (sequence, verdict) = self._session, message.payload
        if session and (message.session, message.seeker) == (
            session.latest.session,
            self._identity,
        ):
            for order in (session.position, session.route):
                if order and sequence in order.copies:
                    order.accepted = verdict == Verdict.ACCEPTED

    def _repeat_orders(self, session: _Session) -> None:
        now = self._clock.now()
        if session.route and session.route.poses and not (self.report() and session.position):
            session.route = _Order(())  # a route must not outlive what it was based on
        if session.position and session.position.overdue(now):
            self._send_position(session, session.position)
        if session.route and session.route.overdue(now):
            self._send_route(session, session.route)

    def _send_position(self, session: _Session, order: _Order) -> None:
        pose, odometry = order.poses
        self._channel.send(self._frame(session, Kind.ROBOT_GLOBAL_POSITION, *pose, *odometry))
        order.copies.append(self._sequence)
        order.sent = self._clock.now()

    def _send_route(self, session: _Session, order: _Order) -> None:
        position = session.position.copies[0] if session.position else 0
        frames = [self._frame(session, Kind.ROBOT_GLOBAL_WAYPOINT, *pose) for pose in order.poses]
        frames.append(self._frame(session, Kind.ROBOT_NULL_TERMINATOR, len(frames), position))
        self._channel.send(b"".join(frames))
        order.copies.append(self._sequence)
        order.sent = self._clock.now()

    def _frame(self, session: _Session, kind: Kind, *payload: float) -> bytes:
        self._sequence += 1
        status, now = session.latest, self._clock.now()
        return self._codec.encode(
            Message(kind, status.session, self._identity, self._sequence, now, status.time, payload)
        )


def _check(poses: Sequence[Pose]) -> None:
    if len(poses) > MAX_WAYPOINTS:
        raise ValueError(f"a route has at most {MAX_WAYPOINTS} waypoints, not {len(poses)}")
    for pose in poses:
        if not in_range(pose):
            raise ValueError(f"cannot send {pose} to the Blind bot: it is not on any map")
