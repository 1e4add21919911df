import math

import pytest

from saras import Pose, Status, Twist
from saras.capabilities.wheels import Wheels
from saras.geometry import STOP
from saras.navigation.motion import Stuck
from saras.navigation.navigator import Navigator
from saras.testing import mock

AHEAD, LEFT = Twist(0.2, 0.0), Twist(0.0, 1.0)


def motion(*twists, stuck=None):
    def start(*arguments):
        yield from twists
        if stuck:
            raise Stuck(stuck)

    return start


MOTIONS = [
    ("go_to", {"goal": [1, "50 cm"], "tolerance": 0.1}, "go_to", (Pose(1, 0.5), 0.1)),
    ("go_straight_to", {"goal": [1, 2]}, "go_straight_to", (Pose(1, 2), 0.01)),
    ("go_home", {}, "go_to", (Pose(3, 4), 0.05)),
    ("turn", {"angle": "-90 deg", "rate": 1}, "turn_by", (-math.pi / 2, 1.0)),
    ("look_around", {}, "turn_by", (math.tau, 0.6)),
    ("drive_straight", {"distance": "-20 cm"}, "drive_by", (-0.2,)),
]


@pytest.mark.parametrize(("leaf", "ports", "method", "arguments"), MOTIONS)
def test_a_leaf_drives_its_motion_and_then_lets_go(leaf_trial, leaf, ports, method, arguments):
    navigator, wheels = mock(Navigator, home=Pose(3, 4), **{method: motion(AHEAD, LEFT)}), Wheels()
    run = leaf_trial(leaf, navigator, wheels, **ports)

    assert (run.tick(), wheels.command) == (Status.RUNNING, AHEAD)
    assert (run.tick(), wheels.command) == (Status.RUNNING, LEFT)
    assert (run.tick(), wheels.command) == (Status.SUCCESS, STOP)
    getattr(navigator, method).assert_called_once_with(*arguments)


def test_a_stuck_motion_fails_with_its_reason_and_stops(leaf_trial):
    navigator, wheels = mock(Navigator, go_to=motion(AHEAD, stuck="no route")), Wheels()
    run = leaf_trial("go_to", navigator, wheels, goal=[1, 0])
    assert (run.run(), run.reason, wheels.command) == (Status.FAILURE, "no route", STOP)


def test_a_halt_stops_the_wheels_and_the_next_run_starts_afresh(leaf_trial):
    navigator, wheels = mock(Navigator, go_to=motion(AHEAD, LEFT)), Wheels()
    run = leaf_trial("go_to", navigator, wheels, goal=[1, 0])
    run.tick()
    run.halt()
    assert wheels.command == STOP
    run["goal"] = Pose(2, 0)
    run.tick()
    assert (wheels.command, navigator.go_to.call_args.args[0]) == (AHEAD, Pose(2, 0))


def test_go_to_can_end_facing_the_goals_heading(leaf_trial):
    navigator = mock(Navigator, go_to=motion(AHEAD), turn_to=motion(LEFT))
    run = leaf_trial("go_to", navigator, goal=[1, 0, 0.7], face=True)
    assert run.run() is Status.SUCCESS
    assert [command.arguments[0] for command in run.commands] == [AHEAD, LEFT]
    assert navigator.turn_to.call_args.args[0]() == 0.7


def test_relocalise_stays_still_unless_the_robot_is_lost(leaf_trial):
    run = leaf_trial("relocalise", mock("Navigator", lost=False, **{"localiser.sketch": None}))
    assert (run.tick(), run.commands) == (Status.SUCCESS, [])


def test_relocalise_roams(leaf_trial, monkeypatch):
    monkeypatch.setattr(
        "saras.navigation.manoeuvres.roaming.roam", motion(LEFT, stuck="still lost")
    )
    run = leaf_trial("relocalise", mock(Navigator, lost=True))
    assert (run.run(), run.reason) == (Status.FAILURE, "still lost")
    assert run.commands[0].arguments == (LEFT,)


@pytest.mark.parametrize(("known", "status"), [(True, Status.SUCCESS), (False, Status.FAILURE)])
def test_route_known(leaf_trial, known, status):
    navigator = mock(Navigator, maps_a_way_to=known)
    assert leaf_trial("route_known", navigator, goal=[1, 2]).tick() is status
    navigator.maps_a_way_to.assert_called_once_with(Pose(1, 2), 0.1)


def test_offset_pose(leaf_trial):
    run = leaf_trial("offset_pose", from_=[1, 1, "90 deg"], by=[0.5, 0])
    run.tick()
    assert run["pose"] == pytest.approx(Pose(1, 1.5, math.pi / 2))
