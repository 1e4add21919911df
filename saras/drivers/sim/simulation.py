"""The rescue's cast in the simulator: a Seeker, its Blind bots, and the radios between them.

The physics, the sensors and the referee are general. This module gives each robot its part, steps
them all on one clock, and brings on the world's events. A seed fixes a run exactly: each source of
noise has a random stream of its own, so a change to one leaves the others as they were.
"""

import math
import zlib
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from saras.drivers.link.agent import BlindAgent
from saras.drivers.link.seeker import SeekerLink
from saras.drivers.protocols import Base, Drivers
from saras.drivers.robot import Robot
from saras.drivers.sim import events
from saras.drivers.sim.base import SimulatedBase
from saras.drivers.sim.camera import simulated_tag_sensor
from saras.drivers.sim.lidar import SimulatedLidar
from saras.drivers.sim.physics import Arena, Vehicle
from saras.drivers.sim.radio import Radio
from saras.drivers.sim.referee import RescueReferee
from saras.drivers.sim.scene import Solid
from saras.drivers.sim.settings import SimSettings
from saras.drivers.sim.world import SEEKER, World
from saras.drivers.tag_camera import blind_tags

CameraKind = Literal["rendered", "geometric"]

STEPS_A_SECOND = 20
_SOON = 1e-6  # of a step: sums of times are not exact


class Simulation:
    """A back end. Missions get `drivers`; `referee` and `scene` hold the truth."""

    def __init__(
        self,
        world: World,
        robot: Robot,
        settings: SimSettings,
        seed: int,
        camera: CameraKind = "rendered",
    ) -> None:
        world.check(robot)
        self.world = world
        self._settings, self._seed, self._robot = settings, seed, robot
        self._steps = 0
        self._timetable = events.Timetable(world.events)

        self._seeker = Vehicle(Solid(SEEKER, robot.body.radius, world.seeker), robot.body)
        self._blind = [self._blind_bot(index) for index in range(len(world.blind))]
        self._last_towed = self._blind[0] if self._blind else None
        self._vehicles = {vehicle.solid.name: vehicle for vehicle in (self._seeker, *self._blind)}
        self._arena = Arena(world.floor, list(self._vehicles.values()))
        self.scene = self._arena.scene
        self.referee = RescueReferee(self._seeker, self._blind)

        self._bases = [
            SimulatedBase(vehicle, settings.odometry, self._stream(f"{name} odometry"))
            for name, vehicle in self._vehicles.items()
        ]
        self._radios = [
            Radio(self.now, self._stream(f"radio {index}"))
            for index in range(max(1, len(self._blind)))
        ]
        clock = _only(self.now)
        self._agents = [
            BlindAgent(_as_base(base), radio.ends[1], clock, robot.blind.body)
            for base, radio in zip(self._bases[1:], self._radios, strict=False)
        ]
        carrier = self._seeker.solid
        self._lidar = SimulatedLidar(
            self.scene, carrier, robot.lidar, settings.lidar, self._stream("seeker lidar")
        )
        self._camera = simulated_tag_sensor(
            camera, self.scene, carrier, robot, settings.camera, self._stream("seeker camera")
        )
        self.drivers = Drivers(
            base=_as_base(self._bases[0]),
            lidar=_only(self._lidar.scan),
            tags=_only(self._camera.model, self._camera.view),
            links=[SeekerLink(radio.ends[0], clock) for radio in self._radios],
            start=world.seeker,
        )
        self._apply_faults()
        self._observe()

    def now(self) -> float:
        return self._steps / STEPS_A_SECOND

    def wait_until(self, time: float) -> None:
        while self._steps + _SOON < time * STEPS_A_SECOND:
            for agent in self._agents:
                agent.step()
            self._arena.step(1 / STEPS_A_SECOND)
            self._steps += 1
            for base in self._bases:
                base.count(self.now())
            self._observe()

    def detach_blind_bases(self) -> list[Base]:
        """Dismiss the Blind bots' own agents, for others to drive their wheels."""
        self._agents = []
        return [_as_base(base) for base in self._bases[1:]]

    def close(self) -> None:
        """There is nothing to release, and the referee may still be asked afterwards."""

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
        if timetable.moves:
            timetable.moves = [move for move in timetable.moves if not self._carry(move)]
        self.referee.watch(now)
        if self._is_due(self._robot.lidar.rate) and not timetable.holding(events.LidarDropout):
            self._lidar.capture(now)
        if self._is_due(self._robot.camera.rate):
            dark = bool(timetable.holding(events.CameraBlackout))
            glare = max((fault.strength for fault in timetable.holding(events.Glare)), default=0.0)
            self._camera.capture(now, dark=dark, glare=glare)
        if not self._agents:
            self._radios[0].ends[1].receive()  # nobody listens, and the bytes must not pile up

    def _is_due(self, rate: float) -> bool:
        """Whether a period of that rate has begun since the step before."""
        periods = rate / STEPS_A_SECOND
        steps = self._steps + _SOON
        return math.floor(steps * periods) > math.floor((steps - 1) * periods)

    def _apply_faults(self) -> None:
        holding, link = self._timetable.holding, self._settings.link
        latency = max([link.latency, *(fault.latency for fault in holding(events.LinkSlow))])
        loss = max([link.loss, *(fault.loss for fault in holding(events.LinkLossy))])
        for radio in self._radios:
            radio.latency, radio.loss = latency, 1.0 if holding(events.LinkDown) else loss
        for name, vehicle in self._vehicles.items():
            slips = [fault.slip for fault in holding(events.WheelSlip) if fault.robot == name]
            vehicle.grip = 1.0 - max(slips, default=0.0)

    def _carry(self, move: events.Move) -> bool:
        vehicle: Vehicle | None = self._seeker
        if isinstance(move, events.MoveBlind):
            vehicle = self._vehicles[move.robot] if move.robot else self._last_towed
        return vehicle is not None and self._arena.carry(vehicle, move.to)

    def _blind_bot(self, index: int) -> Vehicle:
        spec, name = self._robot.blind, self.world.blind_names[index]
        tags = blind_tags(spec.tags, index)
        return Vehicle(Solid(name, spec.body.radius, self.world.blind[index], tags=tags), spec.body)

    def _stream(self, name: str) -> Generator:
        return np.random.default_rng([self._seed, zlib.crc32(name.encode())])


def _only(*methods: Callable[..., object]) -> Any:
    """An object with just these methods, so that no driver has the truth as an attribute."""
    return SimpleNamespace(**{method.__name__: method for method in methods})


def _as_base(base: SimulatedBase) -> Any:
    return _only(base.odometry, base.drive)
