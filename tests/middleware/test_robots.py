"""The back ends' options, RViz's topics and the doctor, against `saras sim`."""

import csv

import numpy as np
import pytest
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import OccupancyGrid, Path
from std_msgs.msg import String
from visualization_msgs.msg import MarkerArray

from saras.drivers.ros import messages
from saras.drivers.ros.node import LATCHED
from saras.geometry import Pose
from saras.missions.doctor import examine
from saras.missions.robot_file import load_robot
from saras.navigation.grid import Grid

ROOM = """
maze: |
  o---o---o
  |       |
  o---o---o
seeker: [0.31, 0.31, 0]
blind: []
"""
TRIP = "tree: {sequence: [await_sensors, go_to: {goal: [%s, 0]}]}"


def make_trip(cast, sim, robot, goal, *options):
    """The goal is half a metre ahead of the robot, which must truly end there."""
    result = cast.seeker(robot, cast.write("trip.yaml", TRIP % goal), *options).report()
    assert result["success"], result["reason"]
    sim.terminate()
    assert sim.report()["referee"]["success"]
    with (cast.folder / "truth.csv").open() as file:
        *_, last = csv.DictReader(file)
    assert (float(last["x"]), float(last["y"])) == pytest.approx((0.81, 0.31), abs=0.08)


def test_a_turtlebot_in_a_namespace_on_simulated_time_shows_itself_to_rviz(cast, peer):
    kinds = {"map": OccupancyGrid, "pose": PoseStamped, "path": Path, "status": String}
    shown = {name: [] for name in (*kinds, "markers")}
    for name, kind in {**kinds, "markers": MarkerArray}.items():
        peer.create_subscription(kind, f"/tb/saras/{name}", shown[name].append, LATCHED)
    ros_args = "--ros-args", "-r", "__ns:=/tb", "-r", "scan:=laser", "-p", "use_sim_time:=true"
    sim = cast.sim("turtlebot3", cast.write("room.yaml", ROOM), *ros_args)
    make_trip(cast, sim, "turtlebot3", 0.5, *ros_args)
    assert set(shown["map"][-1].data) == {-1, 0, 100}
    assert shown["pose"][-1].pose.position.x == pytest.approx(0.5, abs=0.08)
    assert shown["pose"][-1].header.stamp.sec < 1000
    ends = [path.poses[-1].pose.position.x for path in shown["path"] if path.poses]
    assert ends[0] == pytest.approx(0.5, abs=0.05)
    assert [status.data for status in shown["status"]][-2:] == ["go_to", "success"]
    assert "go_to" in [marker.text for each in shown["markers"] for marker in each.markers]


def test_a_classic_mbot_makes_a_trip(cast):
    sim = cast.sim("mbot_classic", cast.write("room.yaml", ROOM))
    make_trip(cast, sim, "mbot_classic", 0.5)


def test_an_outside_slam_sets_the_frame_and_the_map(cast, peer):
    log_odds = np.ones((14, 26), np.float32)
    log_odds[1:-1, 1:-1] = -1
    grid = messages.occupancy_grid(Grid(log_odds, 0.05, Pose(9.65, -0.35)))
    fix = PoseWithCovarianceStamped()
    fix.pose.pose = messages.pose(Pose(10.0, 0.0))
    for topic, message in (("map", grid), ("amcl_pose", fix)):
        peer.create_publisher(type(message), topic, LATCHED).publish(message)
    text = "backend: ros\nros: {image: camera/compressed, outside_slam: {pose: amcl_pose}}"
    robot = cast.write("robot.yaml", text)
    make_trip(cast, cast.sim(robot, cast.write("room.yaml", ROOM)), robot, 10.5)


@pytest.mark.parametrize("robot", ["mbot_ros", "mbot_lcm"])
def test_the_doctor_passes_a_healthy_robot(cast, robot):
    cast.sim(robot, "ring")
    cast.blind(robot)
    doctor = cast.start("doctor", "--robot", robot, "--json")
    rates = {part: finding["rate"] for part, finding in doctor.report().items()}
    assert doctor.returncode == 0
    assert [rates["odometry"], rates["lidar"], rates["camera"]] == pytest.approx(
        [20, 5, 5], rel=0.25
    )


def test_the_doctor_names_what_is_wrong(cast):
    cast.sim("mbot_ros", "ring")
    robot = load_robot(cast.write("wrong.yaml", "backend: ros\nros: {stamped: true, scan: laser}"))
    faults = {finding.part: finding.faults for finding in examine(robot, 1.0)}
    assert faults["lidar"] == ["nothing publishes it; LaserScan is published on /scan"]
    assert faults["wheels"] == ["it takes Twist: set `stamped: false` under `ros`"]
    assert "is `saras blind` running there?" in faults["blind0"][0]


def test_wrong_ros_arguments_are_bad_input(cast):
    seeker = cast.seeker("mbot_ros", "rescue", "--ros-args", "--frobnicate")
    assert seeker.wait() == 2
    assert "--frobnicate" in seeker.said
    assert "Traceback" not in seeker.said
