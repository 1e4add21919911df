"""Opens the back end that a robot file names. Each is imported only when it is asked for."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from saras.drivers.protocols import Backend, Drivers
from saras.files import InputError, did_you_mean
from saras.missions.robot_file import RobotFile

if TYPE_CHECKING:
    from saras.drivers.live.backend import LiveBackend
    from saras.drivers.live.facade import Facade
    from saras.drivers.sim.simulation import CameraKind
    from saras.drivers.sim.world import World

NODE = "saras"
NO_ROS = (
    "Install ROS 2 (https://docs.ros.org), source its setup.bash, and run Saras in a virtual "
    "environment made with --system-site-packages"
)


def open_backend(
    robot: RobotFile,
    world: World | None,
    seed: int,
    camera: CameraKind,
    ros_args: Sequence[str] = (),
) -> Backend:
    if robot.backend != "sim":
        return open_live(robot, ros_args)
    from saras.drivers.sim.simulation import Simulation

    if world is None:
        raise InputError(f"the robot '{robot.name}' is simulated, so it needs a world")
    return Simulation(world, robot, robot.sim, seed, camera)


def open_live(robot: RobotFile, ros_args: Sequence[str] = (), node: str = NODE) -> LiveBackend:
    """A real robot, with its links to the Blind bots."""
    from saras.drivers.link.settings import Address, read_key
    from saras.drivers.link.tcp import TcpClient
    from saras.drivers.live.backend import LiveBackend

    key = read_key(robot.link.key_file)
    channels = [TcpClient(Address.parse(address), key) for address in robot.link.blind]
    backend = LiveBackend(open_hardware(robot, ros_args, node), channels, key)
    if "start" in robot.model_fields_set and backend.drivers.slam is None:
        backend.drivers = replace(backend.drivers, start=robot.start)
    return backend


def open_hardware(robot: RobotFile, ros_args: Sequence[str], node: str) -> Backend:
    """A real robot's own devices. `node` is its name in ROS."""
    if robot.backend == "sim":
        raise robot.error(
            f"the robot '{robot.name}' is simulated: name a real one, such as mbot_ros", "backend"
        )
    if robot.backend == "lcm":
        from saras.drivers.mbot.backend import connect

        return connect(robot, robot.lcm)
    if robot.backend != "ros":
        return _open_own(robot)
    with _needing_ros(robot):
        from saras.drivers.ros.backend import RosRobot
        from saras.drivers.ros.node import RosNode
    with ExitStack() as undo:
        ros = RosNode(node, robot.ros.namespace, ros_args, robot.ros.use_sim_time)
        undo.callback(ros.close)
        hardware = RosRobot(robot, robot.ros, ros)
        undo.pop_all()
    return hardware


def open_facade(robot: RobotFile, ros_args: Sequence[str]) -> Facade:
    """The topics or channels of a real robot, for the simulator to serve."""
    if robot.backend == "lcm":
        from saras.drivers.mbot.facade import LcmFacade

        return LcmFacade(robot, robot.lcm)
    if robot.backend != "ros":
        raise robot.error("only a robot whose back end is ros or lcm can be served", "backend")
    with _needing_ros(robot):
        from saras.drivers.ros.facade import RosFacade
    return RosFacade(robot, robot.ros, ros_args)


@contextmanager
def _needing_ros(robot: RobotFile) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        cause = f"the robot '{robot.name}' needs ROS 2, but {error.name} cannot be imported"
        raise InputError(f"{cause}. {NO_ROS}") from None


def _open_own(robot: RobotFile) -> Backend:
    """Call the user's `module:function`. The module may lie beside the robot file."""
    module_name, function = robot.backend.split(":")
    sys.path.append(str(robot.folder))
    try:
        members = vars(importlib.import_module(module_name))
        if function not in members:
            hint = did_you_mean(function, members)
            raise robot.error(f"{module_name} has no '{function}'{hint}", "backend")
        backend: Backend = members[function](robot)
    except InputError:
        raise
    except Exception as error:
        cause = f"{robot.backend} raised {type(error).__name__}: {error}"
        raise robot.error(cause, "backend") from None
    finally:
        sys.path.remove(str(robot.folder))
    lacking = [name for name in ("now", "wait_until", "close") if not hasattr(backend, name)]
    lacking += [] if isinstance(getattr(backend, "drivers", None), Drivers) else ["drivers"]
    if lacking:
        raise robot.error(f"what {robot.backend} returned lacks {', '.join(lacking)}", "backend")
    return backend
