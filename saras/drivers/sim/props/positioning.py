"""An outside positioning system, such as radio beacons, that a flight controller fuses.

The result takes the place of odometry. It is never exact and never drifts far: its error starts at
nothing, and wanders as the robot moves (a first-order Gauss-Markov process).
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator

from saras.drivers.protocols import Drivers, Odometry
from saras.drivers.robot import PositioningSpec
from saras.drivers.sim.physics import Vehicle
from saras.drivers.sim.props import Prop
from saras.drivers.sim.scene import Solid
from saras.drivers.sim.team import only
from saras.geometry import Pose, wrap

if TYPE_CHECKING:
    from saras.drivers.sim.simulation import Simulation

MEMORY = 2.0  # metres, or radians of turning, over which an error fades


class Receiver:
    """One robot's estimate of its pose."""

    def __init__(self, solid: Solid, spec: PositioningSpec, rng: Generator) -> None:
        self._solid, self._rng = solid, rng
        self._sigmas, self._error = (
            np.array((spec.error, spec.error, spec.heading_error)),
            np.zeros(3),
        )
        self._truth, self._reading = solid.pose, Odometry(0.0, solid.pose)

    def odometry(self) -> Odometry:
        return self._reading

    def update(self, now: float) -> None:
        before, truth = self._truth, self._solid.pose
        moved = before.distance_to(truth) + abs(wrap(truth.theta - before.theta))
        kept = math.exp(-moved / MEMORY)
        fresh = self._sigmas * self._rng.standard_normal(3)
        self._truth, self._error = truth, kept * self._error + math.sqrt(1 - kept**2) * fresh
        x, y, theta = self._error.tolist()
        self._reading = Odometry(now, Pose(truth.x + x, truth.y + y, wrap(truth.theta + theta)))


class Positioning(Prop):
    def __init__(self, simulation: Simulation, spec: PositioningSpec) -> None:
        self._spec, self._stream = spec, simulation.stream
        self._receivers: list[Receiver] = []

    def fit(self, drivers: Drivers, vehicle: Vehicle) -> Drivers:
        rng = self._stream(f"{vehicle.solid.name} positioning")
        self._receivers.append(receiver := Receiver(vehicle.solid, self._spec, rng))
        return replace(drivers, base=only(receiver.odometry, drivers.base.drive))

    def step(self, now: float) -> None:
        for receiver in self._receivers:
            receiver.update(now)


def build(simulation: Simulation) -> Positioning:
    return Positioning(simulation, simulation.robot.positioning or PositioningSpec())
