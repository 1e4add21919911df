import queue
from contextlib import closing
from types import SimpleNamespace

import pytest

from saras.drivers.live.dead_man import COMMAND_LASTS, STOPS, DeadMan
from saras.geometry import STOP, Twist

AHEAD = Twist(0.2, 0.0)


@pytest.fixture
def rig():
    rig = SimpleNamespace(time=0.0, sent=queue.Queue())
    with closing(DeadMan(SimpleNamespace(drive=rig.sent.put), lambda: rig.time)) as rig.wheels:
        yield rig


def test_it_brakes_when_commands_cease(rig):
    rig.wheels.drive(AHEAD)
    rig.time += 1.1 * COMMAND_LASTS
    assert [rig.sent.get(timeout=30), rig.sent.get(timeout=30)] == [AHEAD, STOP]


def test_it_is_silent_while_the_robot_stands(rig):
    for twist in [STOP] * 20 + [AHEAD] + [STOP] * 20:
        rig.wheels.drive(twist)
    assert list(rig.sent.queue) == [AHEAD] + [STOP] * STOPS


@pytest.mark.parametrize(("given", "sent"), [([AHEAD], [AHEAD, STOP]), ([STOP], [STOP]), ([], [])])
def test_closing_stops_the_wheels_unless_they_were_never_used(rig, given, sent):
    for twist in given:
        rig.wheels.drive(twist)
    rig.wheels.close()
    assert list(rig.sent.queue) == sent
