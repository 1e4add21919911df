"""The Blind bot's own program. It knows its odometry and what it is sent, and nothing else.

It obeys one Seeker, in one session. A frame counts only if it names that session, comes in order,
and echoes the time of a recent status: so a frame that was held up or recorded is worthless, though
the two robots share no clock. When heartbeats stop, the session ends, and with it the route and the
Blind bot's idea of where it is.
"""

import secrets
from dataclasses import dataclass, field

from saras.drivers.link.channel import Channel, Clock
from saras.drivers.link.pilot import Pilot
from saras.drivers.link.wire import MAX_WAYPOINTS, Codec, Kind, Message, Verdict
from saras.drivers.protocols import Base, Odometry
from saras.drivers.robot import Body
from saras.geometry import ORIGIN, STOP, Pose

PERIOD = 0.05  # seconds between steps
SILENCE = 0.34  # without a heartbeat: with latency and a step or two, braking starts within 0.5 s
MAX_ECHO_AGE = 0.6
MAX_ODOMETRY_AGE = 0.4
MAX_ODOMETRY_JUMP = 0.2  # metres, beyond what the wheels could have driven


@dataclass
class _Session:
    number: int = field(default_factory=lambda: secrets.randbits(64))
    seeker: int = 0  # nobody, until a heartbeat claims the session
    sequence: int = 0
    heard: float = 0.0
    echo: float = 0.0
    position: int = 0  # the sequence number of the position in force
    map_from_odometry: Pose = ORIGIN
    queue: list[Pose] = field(default_factory=list)


class BlindAgent:
    """Drives a base along the routes that arrive on a channel. Call `step` at 20 Hz."""

    def __init__(
        self, base: Base, channel: Channel, clock: Clock, body: Body, key: bytes | None = None
    ) -> None:
        self._base, self._channel, self._clock, self._body = base, channel, clock, body
        self._codec = Codec(key)
        self._pilot = Pilot(body, PERIOD)
        self._session = _Session()
        self._boot = secrets.randbits(32)
        self._sequence = 0
        self._odometry: Odometry | None = None

    @property
    def state(self) -> str:
        """What it is doing, in words for an operator."""
        if not self._has_odometry(self._clock.now()):
            return "waiting for odometry"
        if not self._session.seeker:
            return "waiting for a Seeker"
        return "under orders" if self._session.position else "waiting to be placed"

    def step(self) -> None:
        now = self._clock.now()
        self._read_odometry()
        for message in self._codec.decode(self._channel.receive()):
            if self._admits(message, now):
                self._obey(message, now)
        odometry = self._odometry if self._has_odometry(now) else None
        silent = not 0 <= now - self._session.heard <= SILENCE
        if self._session.seeker and (silent or odometry is None):
            self._end_session()
        if odometry is None:
            self._base.drive(STOP)
            return
        session = self._session
        self._base.drive(self._pilot.steer(session.map_from_odometry @ odometry.pose))
        ages = now - odometry.stamp, now - session.heard if session.seeker else 0.0
        self._send(Kind.STATUS, now, self._boot, *odometry.pose, *ages, self._pilot.moving)

    def _has_odometry(self, now: float) -> bool:
        return self._odometry is not None and abs(now - self._odometry.stamp) <= MAX_ODOMETRY_AGE

    def _read_odometry(self) -> None:
        before, self._odometry = self._odometry, self._base.odometry()
        if before and self._odometry:
            reach = 2 * self._body.max_speed * abs(self._odometry.stamp - before.stamp)
            if not before.pose.distance_to(self._odometry.pose) <= reach + MAX_ODOMETRY_JUMP:
                self._boot = secrets.randbits(32)  # the base has restarted under us
                self._end_session()

    def _end_session(self) -> None:
        self._session = _Session()
        self._pilot.follow(())

    def _admits(self, message: Message, now: float) -> bool:
        session = self._session
        claims = not session.seeker and message.kind is Kind.HEARTBEAT
        return (
            message.session == session.number
            and message.seeker != 0
            and (message.seeker == session.seeker or claims)
            and message.kind not in (Kind.STATUS, Kind.ACKNOWLEDGEMENT)
            and message.sequence > session.sequence
            and 0 <= now - message.echo <= MAX_ECHO_AGE
        )

    def _obey(self, message: Message, now: float) -> None:
        session, payload = self._session, message.payload
        # A route's frames are numbered consecutively, so after a gap the queue cannot be whole.
        queue = session.queue if message.sequence == session.sequence + 1 else []
        session.sequence, session.queue = message.sequence, []
        if message.kind is Kind.HEARTBEAT:
            session.seeker, session.heard, session.echo = message.seeker, now, message.time
            session.queue = queue
        elif message.kind is Kind.ROBOT_GLOBAL_WAYPOINT:
            session.queue = [*queue[-MAX_WAYPOINTS:], Pose(*payload)]
        elif message.kind is Kind.ROBOT_GLOBAL_POSITION:
            session.map_from_odometry = Pose(*payload[:3]) @ Pose(*payload[3:]).inverse()
            session.position = message.sequence
            self._send(Kind.ACKNOWLEDGEMENT, now, message.sequence, Verdict.ACCEPTED)
        else:
            verdict = self._take_route(queue, *payload)
            self._send(Kind.ACKNOWLEDGEMENT, now, message.sequence, verdict)

    def _take_route(self, queue: list[Pose], count: int, position: int) -> Verdict:
        """Whether or not the new route can be driven, the old one is no longer wanted."""
        self._pilot.follow(())
        if count == 0:
            return Verdict.ACCEPTED
        if len(queue) != count:
            return Verdict.INCOMPLETE
        if not 0 < position <= self._session.position:
            return Verdict.NOT_PLACED
        self._pilot.follow(queue)
        return Verdict.ACCEPTED

    def _send(self, kind: Kind, now: float, *payload: float) -> None:
        self._sequence += 1
        session = self._session
        message = Message(
            kind, session.number, session.seeker, self._sequence, now, session.echo, payload
        )
        self._channel.send(self._codec.encode(message))
