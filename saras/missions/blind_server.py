"""The Blind bot's agent, on a real base and behind a TCP server."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing

from saras.drivers.link.agent import PERIOD, BlindAgent
from saras.drivers.link.settings import Address, read_key
from saras.drivers.link.tcp import TcpServer
from saras.drivers.live.dead_man import STOPS
from saras.drivers.protocols import Backend
from saras.geometry import STOP
from saras.missions.backends import open_hardware
from saras.missions.robot_file import RobotFile
from saras.missions.signals import stop_request


def serve_blind(
    robot: RobotFile,
    address: Address,
    namespace: str,
    ros_args: Sequence[str],
    say: Callable[[str], None],
) -> None:
    """Obey a Seeker until asked to stop. However it ends, the wheels are stopped."""
    key = read_key(robot.link.key_file)
    with (
        closing(TcpServer(address, key)) as server,
        closing(open_hardware(_base_only(robot, namespace), ros_args, "saras_blind")) as hardware,
        stop_request() as stopping,
    ):
        say(f"listening on {address}, {'with' if key else 'without'} a key")
        agent = BlindAgent(hardware.drivers.base, server, hardware, robot.blind.body, key)
        state, due = "", hardware.now()
        try:
            while not stopping.is_set():
                agent.step()
                if agent.state != state:
                    say(state := agent.state)
                due = max(due + PERIOD, hardware.now())
                hardware.wait_until(due)
        finally:
            _brake(hardware)


def _brake(hardware: Backend) -> None:
    for _ in range(STOPS):
        hardware.drivers.base.drive(STOP)
        time.sleep(PERIOD)  # not the robot's clock, which may be a paused simulator's


def _base_only(robot: RobotFile, namespace: str) -> RobotFile:
    """The same kind of robot with no lidar or camera, and its wheels under a namespace."""
    changes: dict[str, object] = {"camera": robot.camera.model_copy(update={"device": None})}
    for section, settings, (odometry, command), more in (
        ("ros", robot.ros, robot.ros.base_topics(namespace), {"outside_slam": None}),
        ("lcm", robot.lcm, robot.lcm.base_channels(namespace), {}),
    ):
        names = {"odometry": odometry, "command": command, "scan": None, "image": None}
        changes[section] = settings.model_copy(update=names | more)
    return robot.model_copy(update=changes)
