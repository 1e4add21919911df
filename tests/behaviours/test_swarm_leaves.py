import math
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image

from saras.capabilities.album import Album
from saras.capabilities.frontier_list import FrontierList, Target
from saras.capabilities.output_files import OutputFiles
from saras.geometry import ORIGIN, STOP, Disc, Pose, Twist
from saras.navigation.motion import Limits
from saras.navigation.scan import Scan
from saras.perception.observations import View
from saras.testing import mock
from saras.trees import Status

LIMITS = Limits(0.15, 0.6, 1.5, 1.5, 4.0, holonomic=True)
HERE, THERE = Pose(1, 2), Pose(3, 4)


def test_take_frontier_goes_by_route_unless_told_and_fails_when_none_is_left(leaf_trial):
    frontiers = mock(FrontierList, take_by_route=Target(HERE, THERE), take_by_sight=None)
    taking = leaf_trial("take_frontier", frontiers)
    assert taking.tick() is Status.SUCCESS
    assert (taking["frontier"], taking["goal"]) == (HERE, THERE)
    assert leaf_trial("take_frontier", frontiers, by="sight").tick() is Status.FAILURE


def test_frontier_open_asks_about_its_own_frontier(leaf_trial):
    frontiers = mock(FrontierList, is_open=lambda place: place == HERE)
    assert leaf_trial("frontier_open", frontiers, frontier=HERE).tick() is Status.SUCCESS
    assert leaf_trial("frontier_open", frontiers, frontier=THERE).tick() is Status.FAILURE


def test_list_unreachable_gives_the_midpoints(leaf_trial):
    listing = leaf_trial("list_unreachable", mock(FrontierList, unreachable=[HERE]))
    assert listing.tick() is Status.SUCCESS
    assert listing["unreachable"] == [HERE]


def test_blacklist_and_clear_blacklist(leaf_trial):
    frontiers = mock(FrontierList)
    leaf_trial("blacklist", frontiers, place=HERE, radius="1 m", for_all=False).tick()
    frontiers.blacklist.assert_called_once_with(Disc(1, 2, 1), for_all=False)
    leaf_trial("clear_blacklist", frontiers).tick()
    frontiers.pardon.assert_called_once()


def navigator(limits=LIMITS, others=(), scan=None):
    localiser = SimpleNamespace(velocity=STOP, scan=scan, pose_at=lambda _: ORIGIN)
    robot = mock("Navigator", pose=ORIGIN, limits=limits, localiser=localiser)
    robot.others.return_value = others
    robot.go_to.return_value = iter([Twist(0.5, 0.2)])
    robot.turn_to.return_value = iter([Twist(0, 0.1)])
    return robot


@pytest.mark.parametrize(("holonomic", "turning"), [(True, -1.5), (False, 0.2)])
def test_go_watching_faces_the_target_on_the_way_if_it_can(leaf_trial, holonomic, turning):
    robot = navigator(LIMITS._replace(holonomic=holonomic))
    going = leaf_trial("go_watching", robot, goal=Pose(5, 0), target=Pose(0, -5))
    assert going.run() is Status.SUCCESS
    assert [command.arguments[0] for command in going.commands] == [
        Twist(0.5, turning),
        Twist(0, 0.1),
    ]
    assert robot.turn_to.call_args.args[0]() == pytest.approx(-math.pi / 2)


def following(leaf_trial, robot, **inputs):
    trial = leaf_trial("follow_field", robot, **inputs)
    robot.clock = trial.clock
    trial.tick(5)
    return trial


def test_follow_field_sets_off_sideways_to_a_goal_and_succeeds_near_it(leaf_trial):
    robot = navigator()
    trial = following(leaf_trial, robot, goal=Pose(0, 5))
    twist = trial.commands[-1].arguments[0]
    assert twist.linear == 0
    assert twist.sideways > 0.3
    assert twist.angular > 0
    robot.pose = Pose(0, 4.5)
    assert trial.run() is Status.SUCCESS


def test_follow_field_without_a_goal_is_repelled_by_robots_and_the_nearest_obstacle(leaf_trial):
    scan = Scan(0.0, np.array([0.5, 0.6]), np.array([math.pi / 2, -math.pi / 2]), 0.1, 9.0)
    trial = following(leaf_trial, navigator(others=[Disc(1, 0, 0.15)], scan=scan))
    twist = trial.commands[-1].arguments[0]
    assert max(twist.linear, twist.sideways) < -0.05
    assert trial.tick(100) is Status.RUNNING


def test_follow_field_fails_when_it_gets_no_nearer(leaf_trial):
    trial = following(leaf_trial, navigator(), goal=Pose(0, 5))
    assert trial.run(max_ticks=25) is Status.FAILURE
    assert "no nearer to (0.00, 5.00)" in trial.trace[-1].feedback


def test_follow_field_refuses_a_differential_drive(leaf_trial):
    trial = leaf_trial("follow_field", navigator(LIMITS._replace(holonomic=False)))
    assert trial.tick() is Status.FAILURE
    assert not trial.commands


IMAGE = np.arange(12, dtype=np.uint8).reshape(3, 4)


def picturing(leaf_trial, view, folder):
    album = Album("trooper1", lambda: view, lambda _: Pose(1, -2.5, -math.pi / 2))
    return leaf_trial("take_picture", album, OutputFiles(), folder=str(folder))


def test_take_picture_writes_the_frame_under_the_robots_name_and_pose(leaf_trial, tmp_path):
    trial = picturing(leaf_trial, View(0.0, (), image=IMAGE), tmp_path)
    assert trial.tick() is Status.SUCCESS
    assert trial["saved"] == str(tmp_path / "trooper1_000_x1.00_y-2.50_270deg.png")
    with Image.open(trial["saved"]) as image:
        assert (np.asarray(image) == IMAGE).all()


@pytest.mark.parametrize("view", [None, View(0.0, ()), View(0.0, (), False, IMAGE)])
def test_take_picture_writes_nothing_without_a_usable_image(leaf_trial, tmp_path, view):
    assert picturing(leaf_trial, view, tmp_path).tick() is Status.SUCCESS
    assert not list(tmp_path.iterdir())


def test_take_picture_fails_if_it_cannot_write(leaf_trial, tmp_path):
    (tmp_path / "taken").touch()
    trial = picturing(leaf_trial, View(0.0, (), image=IMAGE), tmp_path / "taken")
    assert trial.tick() is Status.FAILURE
