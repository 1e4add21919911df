"""Robot files, and the commands that use them, as far as they go without a middleware."""

import importlib.util
import json
import sys

import pytest

from saras.cli.main import main
from saras.files import InputError
from saras.missions.catalogue import shipped
from saras.missions.doctor import examine
from saras.missions.robot_file import load_robot

OWN = '''
from saras.drivers.protocols import Drivers, Odometry
from saras.geometry import ORIGIN, STOP

class Cart:
    """Perfect wheels, whose odometry comes every `period` seconds."""

    def __init__(self, robot):
        self.drivers, self.period = Drivers(base=self), robot.options.get("period", 0.01)
        self.time, self.pose, self.twist = 0.0, ORIGIN, STOP

    def odometry(self):
        return Odometry(self.time // self.period * self.period, self.pose)

    def drive(self, twist):
        self.twist = twist

    def now(self):
        return self.time

    def wait_until(self, time):
        self.time, self.pose = time, self.pose @ self.twist.travel(time - self.time)

    def close(self):
        print(f"closed at {self.pose.x:.1f}, {'still' if self.twist == STOP else 'moving'}")

def broken(robot):
    raise OSError("no such port")

def empty(robot):
    return object()
'''


@pytest.fixture
def robot_file(tmp_path):
    (tmp_path / "own_cart.py").write_text(OWN)

    def write(text):
        (tmp_path / "robot.yaml").write_text(f"link: {{blind: []}}\n{text}\n")
        return str(tmp_path / "robot.yaml")

    yield write
    sys.modules.pop("own_cart", None)


def saras(capfd, *words):
    with pytest.raises(SystemExit) as leaving:
        main(words)
    return leaving.value.code, *capfd.readouterr()


@pytest.mark.parametrize("name", shipped("robot"))
def test_every_shipped_robot_loads(name):
    assert load_robot(name).name == name


def test_paths_are_taken_from_the_files_own_folder(robot_file, tmp_path):
    robot = load_robot(robot_file("camera: {calibration: lens.yaml}"))
    assert robot.camera.calibration == tmp_path / "lens.yaml"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("backend: ros2", "'ros2' is not a back end"),
        ("ros: {scan: my scan}", "'my scan' is not a ROS name"),
        ("ros: {stampd: true}", "did you mean 'stamped'?"),
        ("blind: {tags: {family: tag99}}", "there is no tag family 'tag99'"),
        ("backend: own_cart:cart", "own_cart has no 'cart'; did you mean 'Cart'?"),
        ("backend: own_cart:broken", "own_cart:broken raised OSError: no such port"),
        ("backend: own_cart:empty", "lacks now, wait_until, close, drivers"),
        ("backend: absent:cart", "No module named 'absent'"),
        ("backend: sim", "the robot 'robot' is simulated"),
    ],
)
def test_a_mistake_is_placed_at_its_line(robot_file, text, cause):
    with pytest.raises(InputError) as raised:
        examine(load_robot(robot_file(text)), 1.0)
    assert cause in raised.value.cause
    assert raised.value.line == 2


def test_a_mission_runs_on_a_users_own_back_end_from_its_start(robot_file, tmp_path, capfd):
    robot = robot_file("backend: own_cart:Cart\nstart: [5, 0, 0]")
    (tmp_path / "ahead.yaml").write_text("tree: {go_straight_to: {goal: [6, 0]}}")
    status, out, err = saras(capfd, "run", str(tmp_path / "ahead.yaml"), "--robot", robot, "--json")
    assert (status, json.loads(out)["outcome"]) == (0, "success")
    assert "closed at 1.0, still" in err


@pytest.mark.parametrize(
    ("period", "status", "said"),
    [(0.05, 0, "20.0 Hz"), (0.5, 1, "too slow: it needs 10 Hz"), (99, 1, "nothing new arrives")],
)
def test_the_doctor_judges_a_rate(robot_file, capfd, period, status, said):
    robot = robot_file(f"backend: own_cart:Cart\noptions: {{period: {period}}}")
    code, out, _ = saras(capfd, "doctor", "--robot", robot)
    assert code == status
    assert said in out


@pytest.mark.skipif(bool(importlib.util.find_spec("rclpy")), reason="ROS is installed")
@pytest.mark.parametrize("words", [("run", "rescue"), ("doctor",), ("sim",)])
def test_asking_for_ros_without_it_says_what_to_install(capfd, words):
    status, _, err = saras(capfd, *words, "--robot", "mbot_ros", "--ros-args", "-r", "a:=b")
    assert status == 2
    assert "needs ROS 2" in err
    assert "source its setup.bash" in err


@pytest.mark.parametrize(
    ("options", "cause"),
    [(("--listen", "here:there"), "is not an address"), (("--namespace", "a b"), "not one word")],
)
def test_the_blind_bot_refuses_wrong_options(capfd, options, cause):
    status, _, err = saras(capfd, "blind", "--robot", "mbot_lcm", *options)
    assert status == 2
    assert cause in err
