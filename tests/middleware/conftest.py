"""Real rclpy, DDS, LCM and sockets, in real time. Run these with `make test-ros`."""

import ctypes
import os
import subprocess
import threading

import pytest
import rclpy
from nav_msgs.msg import Odometry
from rclpy.executors import MultiThreadedExecutor

from saras.missions.results import RunSpec
from saras.missions.runner import Observer, run_mission
from tests.middleware.cast import TRANSPORTS, Cast

CLONE_NEWNS, CLONE_NEWNET = 0x20000, 0x40000000
CONFINE = """
mount --make-rprivate /
mount -t tmpfs none /dev/shm
ip link set lo up multicast on
ip route add 224.0.0.0/4 dev lo
"""

# A node of this process may outlive its test. Were it on shared memory, collecting it would delete
# its ports by name, and so those of a later test's commands, which then hear nothing.
os.environ[TRANSPORTS] = "UDPv4"


@pytest.fixture(autouse=True)
def only_loopback():
    """A network and a shared memory for each test, so that no command can reach a real robot."""
    if ctypes.CDLL(None, use_errno=True).unshare(CLONE_NEWNET | CLONE_NEWNS):
        pytest.fail(f"cannot make a network namespace: {os.strerror(ctypes.get_errno())}")
    subprocess.run(["sh", "-ec", CONFINE], check=True)


@pytest.fixture
def cast(only_loopback, tmp_path):
    cast = Cast(tmp_path)
    yield cast
    cast.close()


@pytest.fixture
def peer(only_loopback):
    """A plain rclpy node, spinning in the background, to play the rest of the robot."""
    context = rclpy.Context()
    context.init()
    node = rclpy.create_node("peer", context=context)
    executor = MultiThreadedExecutor(4, context=context)
    executor.add_node(node)
    leaving = threading.Event()

    def spin():
        while not leaving.is_set():
            executor.spin_once(timeout_sec=0.05)

    spinner = threading.Thread(target=spin, daemon=True)
    spinner.start()
    yield node
    leaving.set()
    spinner.join()
    executor.shutdown(timeout_sec=2)
    node.destroy_node()
    context.try_shutdown()


@pytest.fixture
def perform(peer, cast):
    """Runs a tree in this process, on a ROS robot that has odometry and nothing else."""
    odometry = peer.create_publisher(Odometry, "odom", 10)
    peer.create_timer(0.05, lambda: odometry.publish(Odometry()))
    robot = cast.write(
        "bare.yaml", "backend: ros\nros: {scan: null, image: null}\nlink: {blind: []}"
    )

    def perform(tree, finished=lambda: None):
        observer = Observer()
        observer.finished = lambda run, result: finished()
        mission = cast.write("mission.yaml", f"tree: {{{tree}}}")
        return run_mission(RunSpec(str(mission), robot=str(robot), time_limit=30), [observer])

    return perform
