import math
import random

import pytest

from saras.drivers.link.seeker import SeekerLink
from saras.drivers.link.wire import Codec, Kind
from saras.geometry import ORIGIN, Pose

KEY = b"0123456789abcdef"


def losing(kind, times=math.inf, nth=0):
    """Damage that removes the nth frame of a kind from each send."""
    lost = []

    def damage(data):
        frames = Codec().frames(data)
        matches = [frame for frame in frames if frame[3] == kind]
        if len(matches) > nth and len(lost) < times:
            lost.append(matches[nth])
            frames.remove(matches[nth])
        return b"".join(frames)

    return damage


def under_way(rig):
    rig.send((3, 0))
    rig.run(1)
    assert rig.driving


@pytest.mark.parametrize("latency", [0.0, 0.05, 0.15])
def test_a_report_is_stamped_on_the_seekers_clock(make_rig, latency):
    rig = make_rig(latency=latency)
    under_way(rig)
    report = rig.link.report()
    step = next(n for n, (pose, _) in enumerate(rig.trail, 1) if pose == report.odometry)
    assert report.stamp == pytest.approx(step * 0.05, abs=0.026)
    assert report.moving


def test_a_position_is_anchored_to_its_report_however_late_it_comes(rig):
    under_way(rig)
    old = rig.link.report()
    rig.run(1)
    map_from_odometry = Pose(5, 5, math.pi / 2)
    rig.link.place(map_from_odometry @ old.odometry, old)
    rig.link.follow([Pose(5, 6)])
    rig.run(5)
    assert rig.cart.pose.distance_to(Pose(1, 0)) < 0.01


def test_it_does_not_move_before_it_is_placed(rig):
    rig.link.follow([Pose(1, 0)])
    rig.run(1)
    assert rig.agent.state == "waiting to be placed"
    assert rig.cart.pose == ORIGIN


def test_without_a_heartbeat_it_brakes_in_time_and_forgets_its_route(rig):
    under_way(rig)
    rig.run(0.45, seeker=False)
    assert not rig.driving
    rig.run(2)
    assert rig.link.report() is not None
    rig.link.follow([Pose(3, 0)])
    rig.run(1)
    assert not rig.driving
    under_way(rig)


def test_the_seeker_notices_a_cut_link_in_time(rig):
    rig.down.damage = lambda data: b""
    rig.run(0.4)
    assert rig.link.report() is None


@pytest.mark.parametrize("outage", [0.5, 0.7, 3.0])
def test_orders_held_up_by_an_outage_are_not_obeyed(rig, outage):
    rig.up.held = True
    rig.send((1, 0))
    rig.run(outage)
    rig.up.held = False
    rig.run(2)
    assert rig.link.report() is not None
    assert rig.cart.pose == ORIGIN


@pytest.mark.parametrize("nth", [0, 1, 2])
def test_a_route_with_a_part_missing_is_never_driven(rig, nth):
    rig.up.damage = losing(Kind.ROBOT_GLOBAL_WAYPOINT, nth=nth)
    rig.send((0.2, 0), (0.4, 0), (0.6, 0))
    rig.run(2)
    assert rig.cart.pose == ORIGIN


def test_a_route_is_not_driven_from_the_position_before_a_lost_one(rig):
    rig.send()
    rig.run(0.5)
    rig.up.damage = losing(Kind.ROBOT_GLOBAL_POSITION)
    rig.send((1, 0))
    rig.run(2)
    assert rig.cart.pose == ORIGIN


@pytest.mark.parametrize("kind", list(Kind))
def test_one_lost_frame_only_delays_a_route(rig, kind):
    rig.up.damage, rig.down.damage = losing(kind, times=1), losing(kind, times=1)
    rig.send((0.1, 0), (0.3, 0))
    rig.run(4)
    assert rig.cart.pose.x == pytest.approx(0.3, abs=0.01)


def test_a_lost_stop_is_repeated(rig):
    under_way(rig)
    rig.up.damage = losing(Kind.ROBOT_NULL_TERMINATOR, times=1)
    rig.link.follow([])
    rig.run(0.3)
    assert not rig.driving


def test_after_a_restart_it_waits_for_a_position_based_on_its_new_odometry(rig):
    under_way(rig)
    before = rig.link.report()
    rig.boot()
    rig.run(1)
    assert rig.link.report().boot != before.boot
    rig.link.place(ORIGIN, before)
    rig.link.follow([Pose(3, 0)])
    rig.run(1)
    assert not rig.driving
    under_way(rig)


def test_a_jump_in_odometry_counts_as_a_restart(rig):
    under_way(rig)
    boot, rig.cart.pose = rig.link.report().boot, Pose(-2, 0)
    rig.run(0.05)
    assert not rig.driving
    rig.run(1)
    assert rig.link.report().boot != boot


def test_it_stops_when_its_odometry_does(rig):
    under_way(rig)
    rig.cart.frozen = rig.cart.odometry()
    rig.run(0.45)
    assert not rig.driving
    assert rig.agent.state == "waiting for odometry"


@pytest.mark.parametrize("restart", [False, True])
def test_a_recording_of_the_seeker_moves_nothing(make_rig, restart):
    rig = make_rig(KEY)
    rig.send((3, 0))
    rig.link.follow([])
    recording = b"".join(rig.up.log[:-1])
    if restart:
        rig.boot()
    for _ in range(20):
        rig.up.send(recording)
        rig.run(0.1)
    assert rig.cart.pose == ORIGIN


def test_a_recording_of_the_blind_bot_is_not_taken_for_a_report(make_rig):
    rig = make_rig(KEY)
    recording = b"".join(rig.down.log)
    rig.down.damage = lambda data: recording
    rig.run(1)
    assert rig.link.report() is None


def test_the_wrong_key_gets_no_session(make_rig):
    rig = make_rig(KEY, b"not the same key")
    assert rig.link.report() is None
    assert rig.agent.state == "waiting for a Seeker"


def test_a_second_seeker_takes_over_only_once_the_first_is_silent(rig):
    under_way(rig)
    rig.link = SeekerLink(rig.link._channel, rig.clock)
    rig.run(0.3)
    assert rig.link.report() is None
    rig.run(1)
    assert rig.link.report() is not None
    assert not rig.driving


def test_noise_between_frames_disturbs_nothing(rig):
    noise = random.Random(3)
    rig.up.damage = rig.down.damage = lambda data: b"SB" + noise.randbytes(300) + data
    rig.send((0.3, 0))
    rig.run(3)
    assert rig.cart.pose.x == pytest.approx(0.3, abs=0.01)


def test_the_seeker_refuses_to_send_what_is_not_a_place(rig):
    with pytest.raises(ValueError, match="not on any map"):
        rig.link.follow([Pose(math.nan, 0)])
    with pytest.raises(ValueError, match="at most 255 waypoints"):
        rig.link.follow([ORIGIN] * 256)
