"""Opens the back end that a robot file names. Each is imported only when it is asked for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from saras.drivers.protocols import Backend
from saras.files import InputError
from saras.missions.robot_file import RobotFile

if TYPE_CHECKING:
    from saras.drivers.sim.simulation import CameraKind
    from saras.drivers.sim.world import World


def open_backend(
    robot: RobotFile,
    world: World | None,
    seed: int,
    camera: CameraKind,
    ros_args: Sequence[str] = (),
) -> Backend:
    from saras.drivers.sim.simulation import Simulation

    if world is None:
        raise InputError(f"the robot '{robot.name}' is simulated, so it needs a world")
    return Simulation(world, robot, robot.sim, seed, camera)
