"""The leaves that wait for, ask about and tow a Blind bot."""

import math
from unittest.mock import Mock

import pytest

from saras import Pose, Status, Twist
from saras.capabilities.blind_bots import BlindBot, BlindBots
from saras.capabilities.health import Health
from saras.capabilities.wheels import Leash, Wheels
from saras.geometry import STOP, Disc
from saras.navigation.manoeuvres import tow_plan, towing
from saras.navigation.motion import Stuck
from saras.navigation.navigator import Navigator
from saras.testing import mock

SUCCESS, FAILURE, RUNNING = Status.SUCCESS, Status.FAILURE, Status.RUNNING


def bot(pose=(1.0, 0.0), **changes):
    """A Blind bot in plain sight."""
    usual = {"found": True, "present": True, "located": True, "ever_seen": True}
    usual |= {"delivered": False, "unseen_for": 0.0, "unheard_for": 0.0}
    return mock(BlindBot, pose=Pose(*pose), disc=Disc(*pose, 0.1), **usual | changes)


def seeker(pose=(0.0, 0.0), **members):
    return mock(Navigator, pose=Pose(*pose), **{"lost": False, "others": lambda: [], **members})


def test_await_sensors_waits_and_then_names_the_silent_ones(leaf_trial):
    run = leaf_trial("await_sensors", mock(Health, silent=["lidar", "camera"]), patience=0.45)
    assert run.tick(5) is RUNNING
    assert run.tick() is FAILURE
    assert "lidar or camera" in run.reason


def test_await_sensors_can_do_without_the_camera(leaf_trial):
    health = mock(Health, silent=["camera"])
    assert leaf_trial("await_sensors", health).tick() is RUNNING
    assert leaf_trial("await_sensors", health, camera=False).tick() is SUCCESS


@pytest.mark.parametrize(("seconds", "status"), [(5.9, SUCCESS), (6.0, FAILURE)])
def test_wheels_respond_until_they_have_ignored_commands_for_long(leaf_trial, seconds, status):
    assert leaf_trial("wheels_respond", mock(Health, ignored_for=seconds)).tick() is status


def test_await_link_ends_when_the_bot_is_heard(leaf_trial):
    silent = bot(unheard_for=2.0)
    run = leaf_trial("await_link", BlindBots([bot(), silent]), bot=1)
    assert run.tick() is RUNNING
    silent.unheard_for = 0.1
    assert run.tick() is SUCCESS


def test_await_link_fails_with_nobody_to_hear(leaf_trial):
    assert leaf_trial("await_link", BlindBots([]), patience=0.3).run() is FAILURE


@pytest.mark.parametrize(("located", "status"), [(True, SUCCESS), (False, FAILURE)])
def test_await_sighting(leaf_trial, located, status):
    assert leaf_trial("await_sighting", BlindBots([bot(located=located)])).run() is status


def test_blind_found_names_the_waiting_bot_that_was_seen_last(leaf_trial):
    bots = BlindBots([bot(delivered=True), bot(found=False), bot(unseen_for=9), bot(unseen_for=1)])
    run = leaf_trial("blind_found", bots, seeker())
    assert (run.tick(), run["bot"]) == (SUCCESS, 3)
    assert leaf_trial("blind_found", BlindBots([bot(found=False)]), seeker()).tick() is FAILURE


def test_blind_found_passes_over_a_bot_that_is_cut_off(leaf_trial, monkeypatch):
    monkeypatch.setattr(tow_plan, "may_be_towed", lambda navigator, disc, *_: disc.x < 5)
    run = leaf_trial("blind_found", BlindBots([bot((9, 0)), bot()]), seeker(), berth=[0, 0])
    assert (run.tick(), run["bot"]) == (SUCCESS, 1)
    run = leaf_trial("blind_found", BlindBots([bot((9, 0))]), seeker(), berth=[0, 0])
    assert (run.tick(), run.reason) == (FAILURE, "the Blind bot is cut off")


@pytest.mark.parametrize(("age", "status"), [(2.0, SUCCESS), (2.1, FAILURE), (math.inf, FAILURE)])
def test_blind_seen(leaf_trial, age, status):
    assert leaf_trial("blind_seen", BlindBots([bot(unseen_for=age)]), within=2).tick() is status


def test_locate_blind(leaf_trial):
    run = leaf_trial("locate_blind", BlindBots([bot((3, 4))]))
    assert (run.tick(), run["pose"]) == (SUCCESS, Pose(3, 4))
    assert leaf_trial("locate_blind", BlindBots([bot(ever_seen=False)])).tick() is FAILURE


def test_declare_lost(leaf_trial):
    bots = BlindBots([bot(), bot()])
    leaf_trial("declare_lost", bots, bot=1).tick()
    assert bots.waiting() == [0]


@pytest.mark.parametrize(
    ("blind", "navigator", "exactly", "complaint"),
    [
        ({"pose": (0.1, 0)}, {"pose": (-0.1, 0)}, False, ""),
        ({"pose": (0.3, 0)}, {}, False, "the Blind bot is 0.30 m from the berth"),
        ({"pose": (0, 0)}, {"pose": (0.25, 0)}, False, "the Seeker is 0.25 m from the berth"),
        ({"pose": (0, 0)}, {"pose": (0.25, 0)}, True, ""),
        ({"pose": (0, 0), "located": False}, {}, False, "not in sight"),
        ({"pose": (0, 0)}, {"lost": True}, False, "not in sight"),
    ],
)
def test_deliver_claims_only_what_it_sees(leaf_trial, blind, navigator, exactly, complaint):
    bots = BlindBots([bot(**blind)])
    run = leaf_trial("deliver", bots, seeker(**navigator), berth=[0, 0], exactly=exactly)
    assert run.tick() is (FAILURE if complaint else SUCCESS)
    assert complaint in run.reason
    assert leaf_trial("all_delivered", bots).tick() is run.status


def test_face_blind_follows_the_bot(leaf_trial):
    blind, navigator = bot((0, 1)), seeker(turn_to=lambda heading: iter(()))
    assert leaf_trial("face_blind", BlindBots([blind]), navigator).tick() is SUCCESS
    (heading,) = navigator.turn_to.call_args.args
    assert heading() == pytest.approx(math.pi / 2)
    blind.pose = Pose(1, 1)
    assert heading() == pytest.approx(math.pi / 4)


@pytest.mark.parametrize(("planner", "exactly"), [("plan_tow", False), ("plan_exact_tow", True)])
def test_plan_tow_gives_a_plan_and_a_station_or_the_reason(
    leaf_trial, monkeypatch, planner, exactly
):
    plan, other = Mock(**{"seeker.at.return_value": Pose(0.5, 0)}), Disc(5, 5, 0.1)
    planning = Mock(side_effect=[plan, Stuck("too narrow")])
    monkeypatch.setattr(tow_plan, planner, planning)
    navigator = seeker(others=lambda: [Disc(1, 0, 0.1), other])
    run = leaf_trial("plan_tow", BlindBots([bot()]), navigator, berth=[2, 2], exactly=exactly)

    assert (run.tick(), run["plan"], run["station"]) == (SUCCESS, plan, Pose(0.5, 0))
    assert planning.call_args.args[1:4] == (Disc(1, 0, 0.1), [other], Pose(2, 2))
    assert (run.tick(), run.reason) == (FAILURE, "too narrow")


def test_follow_tow_leads_the_bot_and_a_halt_stops_both_robots(leaf_trial, monkeypatch):
    def tow(plan, navigator, blind, send):
        send([Pose(0.8, 0)])
        yield Twist(-0.1, 0)

    monkeypatch.setattr(towing, "tow", tow)
    wheels, leash, bots = Wheels(), Leash(), BlindBots([bot(), bot()])
    run = leaf_trial("follow_tow", bots, seeker(), wheels, leash, bot=1, plan=object())

    assert (run.tick(), wheels.command) == (RUNNING, Twist(-0.1, 0))
    assert (leash.route_of(0), leash.route_of(1)) == ((), [Pose(0.8, 0)])
    run.halt()
    assert (wheels.command, leash.route_of(1)) == (STOP, ())
