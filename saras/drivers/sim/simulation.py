"""The simulator's cast: a Seeker or a team, the Blind bots, and the radios between them.

This module steps them all on one clock, and brings on the world's events. A seed fixes a run
exactly: each source of noise has a random stream of its own, so a change to one leaves the others
as they were.
"""

import math
import zlib
from dataclasses import replace
from typing import TypeVar

import numpy as np
from numpy.random import Generator

from saras.drivers.link.agent import BlindAgent
from saras.drivers.link.seeker import SeekerLink
from saras.drivers.protocols import Badge, Base, Drivers
from saras.drivers.robot import Body, Robot, TagSpec
from saras.drivers.sim import events
from saras.drivers.sim.base import SimulatedBase
from saras.drivers.sim.camera import CameraKind as CameraKind
from saras.drivers.sim.physics import Arena, Vehicle
from saras.drivers.sim.props import Prop, props_of
from saras.drivers.sim.radio import Radio
from saras.drivers.sim.referee import RescueReferee
from saras.drivers.sim.scene import Solid
from saras.drivers.sim.settings import SimSettings
from saras.drivers.sim.team import SimulatedRobot, only
from saras.drivers.sim.world import World
from saras.drivers.tag_camera import blind_tags
from saras.geometry import Pose

Kind = TypeVar("Kind", bound=Prop)

STEPS_A_SECOND = 20
_SOON = 1e-6  # of a step: sums of times are not exact


class Simulation:
    """A back end. Missions get `team`, the drivers of each robot; the rest holds the truth."""

    def __init__(
        self,
        world: World,
        robot: Robot,
        settings: SimSettings,
        seed: int,
        camera: CameraKind = "rendered",
    ) -> None:
        world.check(robot)
        self.world, self.robot, self.settings = world, robot, settings
        self._seed, self._steps = seed, 0
        self._timetable = events.Timetable(world.events)

        starts = {entrant.name: entrant.start for entrant in world.entrants}
        team = _vehicles(starts, robot.body, robot.tags)
        starts = dict(zip(world.blind_names, world.blind, strict=True))
        self._blind = _vehicles(starts, robot.blind.body, robot.blind.tags)
        self._last_towed = self._blind[0] if self._blind else None
        self.vehicles = {vehicle.solid.name: vehicle for vehicle in (*team, *self._blind)}
        self.arena = Arena(world.floor, list(self.vehicles.values()))
        self.scene = self.arena.scene
        self.referee = RescueReferee(team[0], self._blind, team[1:])

        self._robots = [
            SimulatedRobot(one, self.scene, robot, settings, camera, self.stream) for one in team
        ]
        self._blind_bases = [
            SimulatedBase(vehicle, settings.odometry, self.stream(f"{name} odometry"))
            for name, vehicle in zip(world.blind_names, self._blind, strict=True)
        ]
        self._air = Radio(self.now, self.stream("team radio"), len(team))
        # A lone Seeker has a link even if there is nobody at its far end, which is the last.
        self._links = [
            Radio(self.now, self.stream(f"radio {index}"), len(team) + 1)
            for index in range(max(len(self._blind), not world.team))
        ]
        if self._links and not self._blind:
            self._links[0].ends[-1].on = False
        self._agents = [
            BlindAgent(base, link.ends[-1], only(self.now), robot.blind.body)
            for base, link in zip(self._blind_drivers(), self._links, strict=False)
        ]
        self.props: list[Prop] = []
        for prop in props_of(self):
            self.props.append(prop)
        self.team = [self._drivers_of(number) for number in range(len(team))]
        self._apply_faults()
        self._observe()

    @property
    def drivers(self) -> Drivers:
        return self.team[0]

    def prop(self, kind: type[Kind]) -> Kind | None:
        return next((prop for prop in self.props if isinstance(prop, kind)), None)

    def stream(self, name: str) -> Generator:
        """The random stream of a source of noise."""
        return np.random.default_rng([self._seed, zlib.crc32(name.encode())])

    def now(self) -> float:
        return self._steps / STEPS_A_SECOND

    def wait_until(self, time: float) -> None:
        while self._steps + _SOON < time * STEPS_A_SECOND:
            for agent in self._agents:
                agent.step()
            self.arena.step(1 / STEPS_A_SECOND)
            self._steps += 1
            for base in (*(robot.base for robot in self._robots), *self._blind_bases):
                base.count(self.now())
            self._observe()

    def detach_blind_bases(self) -> list[Base]:
        """Dismiss the Blind bots' own agents, for others to drive their wheels."""
        self._agents = []
        for link in self._links:
            link.ends[-1].on = False
        return self._blind_drivers()

    def close(self) -> None:
        """There is nothing to release, and the referee may still be asked afterwards."""

    def _blind_drivers(self) -> list[Base]:
        return [only(base.odometry, base.drive) for base in self._blind_bases]

    def _drivers_of(self, number: int) -> Drivers:
        robot, entrant, end = (
            self._robots[number],
            self.world.entrants[number],
            self._air.ends[number],
        )
        drivers = replace(
            robot.drivers(),
            links=[SeekerLink(link.ends[number], only(self.now)) for link in self._links],
            radio=only(end.send, end.collect) if self.world.team else None,
            badge=Badge(number, entrant.name, entrant.part, len(self._robots)),
        )
        for prop in self.props:
            drivers = prop.fit(drivers, robot.vehicle)
        return drivers

    def _observe(self) -> None:
        """Bring on what is due, and let the referee and the sensors look."""
        now, timetable = self.now(), self._timetable
        driven = 0.0
        for vehicle in self._blind:
            driven += vehicle.driven
            if vehicle.wheels.linear:
                self._last_towed = vehicle
        if timetable.advance(now, driven):
            self._apply_faults()
        if timetable.due:
            timetable.due = [event for event in timetable.due if not self._bring_on(event)]
        for prop in self.props:
            prop.step(now)
        self.referee.watch(now)
        working = [robot for robot in self._robots if not robot.vehicle.disabled]
        if self.is_due(self.robot.lidar.rate) and not timetable.holding(events.LidarDropout):
            for lidar in (robot.lidar for robot in working if robot.lidar):
                lidar.capture(now)
        if self.is_due(self.robot.camera.rate):
            dark = bool(timetable.holding(events.CameraBlackout))
            glare = max((fault.strength for fault in timetable.holding(events.Glare)), default=0.0)
            for camera in (robot.camera for robot in working if robot.camera):
                camera.capture(now, dark=dark, glare=glare)

    def is_due(self, rate: float) -> bool:
        """Whether a period of that rate has begun since the step before."""
        periods = rate / STEPS_A_SECOND
        steps = self._steps + _SOON
        return math.floor(steps * periods) > math.floor((steps - 1) * periods)

    def _apply_faults(self) -> None:
        holding, link = self._timetable.holding, self.settings.link
        latency = max([link.latency, *(fault.latency for fault in holding(events.LinkSlow))])
        loss = max([link.loss, *(fault.loss for fault in holding(events.LinkLossy))])
        for radio in (self._air, *self._links):
            radio.latency, radio.loss = latency, 1.0 if holding(events.LinkDown) else loss
        slips, first = holding(events.WheelSlip), self._robots[0].vehicle.solid.name
        for name, vehicle in self.vehicles.items():
            own = [fault.slip for fault in slips if (fault.robot or first) == name]
            vehicle.grip = 1.0 - max(own, default=0.0)

    def _bring_on(self, event: events.Move | events.Disable) -> bool:
        """False if it must wait."""
        team, named = (
            [robot.vehicle for robot in self._robots],
            self.vehicles.get(event.robot or ""),
        )
        if isinstance(event, events.Disable):
            number = team.index(named or team[-1])
            team[number].disabled = True
            for radio in (self._air, *self._links):
                radio.ends[number].on = False
            return True
        vehicle = named or (self._last_towed if isinstance(event, events.MoveBlind) else team[0])
        return vehicle is not None and self.arena.carry(vehicle, event.to)


def _vehicles(starts: dict[str, Pose], body: Body, tags: TagSpec | None) -> list[Vehicle]:
    return [
        Vehicle(
            Solid(name, body.radius, pose, tags=blind_tags(tags, number) if tags else None), body
        )
        for number, (name, pose) in enumerate(starts.items())
    ]
