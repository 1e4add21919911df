from collections import deque

import pytest

from saras.drivers.link.agent import PERIOD, BlindAgent
from saras.drivers.link.seeker import SeekerLink
from saras.drivers.protocols import Odometry
from saras.drivers.robot import Body
from saras.geometry import ORIGIN, STOP, Pose, Twist, clamp


class Clock:
    def __init__(self, time):
        self.time = time

    def now(self):
        return self.time


class Cart:
    """A base with the default limits and perfect odometry."""

    def __init__(self, clock):
        self.clock, self.body = clock, Body()
        self.pose, self.velocity, self.command = ORIGIN, STOP, STOP
        self.frozen = None

    def odometry(self):
        return self.frozen or Odometry(self.clock.now(), self.pose)

    def drive(self, twist):
        self.command = twist

    def roll(self, seconds):
        (speed, turn, _), body = self.velocity, self.body
        self.velocity = Twist(
            speed + clamp(self.command.linear - speed, body.max_acceleration * seconds),
            turn + clamp(self.command.angular - turn, body.max_turn_acceleration * seconds),
        )
        self.pose @= self.velocity.travel(seconds)


class Pipe:
    """One direction of a radio. `damage` may alter each send; `held` keeps them all back."""

    def __init__(self, clock, latency):
        self.clock, self.latency = clock, latency
        self.flight, self.log = deque(), []
        self.damage, self.held = lambda data: data, False

    def send(self, data):
        self.log.append(data)
        self.flight.append((self.clock.now() + self.latency - 1e-6, self.damage(data)))

    def receive(self):
        data = b""
        while self.flight and not self.held and self.flight[0][0] <= self.clock.now():
            data += self.flight.popleft()[1]
        return data


class End:
    def __init__(self, outgoing, incoming):
        self.send, self.receive = outgoing.send, incoming.receive


class Rig:
    """Both ends of a link, on clocks that disagree. The Seeker ticks at 10 Hz."""

    def __init__(self, key=None, seeker_key=None, latency=0.05):
        self.clock, self.blind_clock, self.key = Clock(0.0), Clock(5000.0), key
        self.up, self.down = Pipe(self.clock, latency), Pipe(self.clock, latency)
        self.cart = Cart(self.blind_clock)
        self.link = SeekerLink(End(self.up, self.down), self.clock, seeker_key or key)
        self.steps, self.trail = 0, []
        self.boot()
        self.run(1.0)

    def boot(self):
        channel = End(self.down, self.up)
        self.agent = BlindAgent(self.cart, channel, self.blind_clock, Body(), self.key)

    def run(self, seconds, seeker=True):
        for _ in range(round(seconds / PERIOD)):
            self.cart.roll(PERIOD)
            self.clock.time += PERIOD
            self.blind_clock.time += PERIOD
            self.steps += 1
            self.agent.step()
            self.trail.append((self.cart.pose, self.cart.velocity))
            if seeker and self.steps % 2 == 0:
                self.link.exchange()

    def send(self, *points):
        """Place the Blind bot where its odometry says, and give it a route."""
        report = self.link.report()
        self.link.place(report.odometry, report)
        self.link.follow([Pose(*point) for point in points])

    @property
    def driving(self):
        return self.cart.command != STOP


@pytest.fixture
def make_rig():
    return Rig


@pytest.fixture
def rig():
    return Rig()
