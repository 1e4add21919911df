"""The one place where a run is wired together: a mission, a back end, and a tree for each robot."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from saras.capabilities.output_files import OutputFiles
from saras.drivers.protocols import Backend, Badge, Drivers
from saras.geometry import ORIGIN, Pose
from saras.missions.backends import open_backend
from saras.missions.catalogue import shipped
from saras.missions.library import open_mission
from saras.missions.results import RunSpec
from saras.missions.robot_file import load_robot
from saras.trees import ManualClock, Status, Tree

if TYPE_CHECKING:
    from saras.drivers.sim.simulation import Simulation
    from saras.missions.seeker import Seeker
    from saras.navigation.grid import Grid
    from saras.trees.mission import Mission

PERIOD = 0.1  # seconds from tick to tick
DEFAULT_WORLD = "ring"
_SEEDS_APART = 2**64  # so that no robot has the seed of one in another run


@dataclass
class Member:
    """One robot and its tree. A mission whose leaves need no robot has none.

    A robot that the world has disabled is ticked no more, and has no say in the outcome.
    """

    name: str
    tree: Tree
    seeker: Seeker | None
    tick: Callable[[], Status]
    status: Status = Status.RUNNING
    disabled: bool = False

    @property
    def pose(self) -> Pose | None:
        """Where the robot believes that it is."""
        return self.seeker.localiser.pose if self.seeker else None


class Run:
    """A mission that is ready to be ticked. Its `now()` is the mission's clock."""

    def __init__(self, spec: RunSpec) -> None:
        self.mission = open_mission(spec.mission, spec.plugins, spec.settings)
        self.spec = replace(spec, robot=robot_for(spec, self.mission))
        self.robot = load_robot(str(self.spec.robot))
        self.members: list[Member] = []
        self.simulation: Simulation | None = None
        self._idle_clock = ManualClock()
        with ExitStack() as stack:
            self._closing = stack
            self.files = OutputFiles(spec.keep_files)
            stack.callback(self.files.close)
            self.backend = self._open_backend()
            self._epoch = self._due = self._backend_now()
            alone = [self.backend.drivers if self.backend else None]
            for drivers in self.simulation.team if self.simulation else alone:
                self._join(drivers)
            self._closing = stack.pop_all()

    def now(self) -> float:
        """Seconds since the start, less those spent on hold."""
        return self._backend_now() - self._epoch

    @property
    def params(self) -> Mapping[str, Any]:
        """The mission's parameters as they began. A `$home` in them is the first robot's."""
        return self.members[0].tree.params

    @cached_property
    def saved_map(self) -> Grid | None:
        """The map with which every robot starts: the one asked for, or else the world's own."""
        from saras.navigation.maps import read_map

        path = self.spec.saved_map or (self.simulation and self.simulation.world.saved_map)
        return read_map(path) if path else None

    @property
    def seekers(self) -> list[Seeker]:
        return [member.seeker for member in self.members if member.seeker]

    @property
    def running(self) -> bool:
        return any(member.status is Status.RUNNING for member in self.members)

    def tick(self) -> None:
        """Sense, estimate, decide and act, for each robot in turn."""
        for member in self.members:
            if self.simulation and self.simulation.vehicles[member.name].disabled:
                member.tree.halt()
                member.status, member.disabled = Status.INVALID, True
                continue
            if member.seeker:
                member.seeker.sense()
            if member.status is Status.RUNNING:
                member.status = member.tick()
                if member.seeker and member.status is not Status.RUNNING:
                    member.seeker.team.retire()
            if member.seeker:
                member.seeker.act()

    def wait(self) -> None:
        """Let time pass until the next tick is due. A late tick is not made up for."""
        self._due = max(self._due + PERIOD, self._backend_now())
        if self.backend:
            self.backend.wait_until(self._due)
        else:
            self._idle_clock.advance(self._due - self._idle_clock.now())

    def hold(self) -> None:
        """Spend one period with the robots stopped and sensing, and the mission's clock still."""
        before = self._backend_now()
        self.stop()
        self.wait()
        for seeker in self.seekers:
            seeker.sense()
        self._epoch += self._backend_now() - before

    def stop(self) -> None:
        for seeker in self.seekers:
            seeker.stop()

    def close(self) -> None:
        self._closing.close()

    def _backend_now(self) -> float:
        return (self.backend or self._idle_clock).now()

    def _open_backend(self) -> Backend | None:
        spec, robot, world = self.spec, self.robot, None
        if robot.backend == "sim":
            name = spec.world or self._own_world()
            if name is None:
                return None
            from saras.missions.world_source import open_world  # a run without a robot starts fast

            self.spec, world = replace(spec, world=name), open_world(name, spec.seed, robot)
        backend = open_backend(robot, world, spec.seed, spec.camera, spec.ros_args)
        self._closing.callback(backend.close)
        if world is not None:
            self.simulation = backend  # type: ignore[assignment]
        return backend

    def _own_world(self) -> str | None:
        mission = self.mission
        if mission.world is None:
            return DEFAULT_WORLD if mission.capabilities else None
        beside = mission.path.parent / mission.world
        return (
            str(beside)
            if mission.world not in shipped("world") and beside.exists()
            else mission.world
        )

    def _places(self) -> dict[str, Any]:
        """What the world says of the mission's parameters, unless the user has said otherwise."""
        places = self.simulation.world.places if self.simulation else {}
        unset = self.mission.definition.params.keys() - {
            setting.partition("=")[0].strip() for setting in self.spec.settings
        }
        return {key: list(poses) for key, poses in places.items() if key in unset}

    def _join(self, drivers: Drivers | None) -> None:
        badge, seeker = drivers.badge if drivers else Badge(), None
        given = self.spec.capabilities
        if self.backend and drivers:
            from saras.missions.equipment import Outfitter
            from saras.missions.seeker import Seeker

            drivers = replace(drivers, capabilities=[*given, *drivers.capabilities])
            seed = self.spec.seed + badge.number * _SEEDS_APART
            seeker = Seeker(drivers, self.robot, self.backend, self, seed, self.saved_map)
            outfitter = Outfitter(seeker, drivers, self.robot, self.backend, seed)
            outfitter.equip(self.mission.capabilities)
        values = self._places() | {
            "home": drivers.start if drivers else ORIGIN,
            "robot": badge.number,
            "role": badge.role,
            "team_size": badge.team_size,
        }
        capabilities = [*(seeker.capabilities if seeker else given), self.files]
        tree = Tree(self.mission, capabilities, self, values)
        self._closing.callback(tree.close)
        tick = tree.tick
        if self.backend and seeker and self.robot.backend == "ros":
            from saras.missions.ros_tree import RosTree

            hosted = RosTree(tree, seeker, self.backend)
            self._closing.callback(hosted.show)
            tick = hosted.tick
        self.members.append(Member(badge.name, tree, seeker, tick))


def robot_for(spec: RunSpec, mission: Mission) -> str:
    """The robot that was asked for, or else the mission's own."""
    return spec.robot or mission.robot or "default"
