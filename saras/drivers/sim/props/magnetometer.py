"""A magnetometer on each robot, in units of the Earth's level field.

Each has a hard-iron offset of its own, drawn once for the run.
"""

import math
from dataclasses import replace

from saras.drivers.devices import Field
from saras.drivers.protocols import Drivers
from saras.drivers.robot import MagnetometerSpec
from saras.drivers.sim.physics import Vehicle
from saras.drivers.sim.props import Prop
from saras.drivers.sim.scene import Solid
from saras.drivers.sim.simulation import Simulation
from saras.drivers.sim.team import only


class SimulatedMagnetometer:
    def __init__(self, simulation: Simulation, carrier: Solid, north: float) -> None:
        errors = simulation.settings.magnetometer
        self._carrier, self._north, self._noise = carrier, north, errors.noise
        self._rng = simulation.stream(f"{carrier.name} magnetometer")
        self._offset = Field(*self._rng.uniform(-errors.hard_iron, errors.hard_iron, 2).tolist())
        self._newest: tuple[float, Field] | None = None

    def field(self) -> tuple[float, Field] | None:
        return self._newest

    def capture(self, stamp: float) -> None:
        north, offset = self._north - self._carrier.pose.theta, self._offset
        x = self._rng.normal(offset.x + math.cos(north), self._noise)
        self._newest = stamp, Field(x, self._rng.normal(offset.y + math.sin(north), self._noise))


class Magnetometers(Prop):
    def __init__(self, simulation: Simulation, spec: MagnetometerSpec) -> None:
        self._simulation, self._spec = simulation, spec
        self._fitted: list[SimulatedMagnetometer] = []

    def fit(self, drivers: Drivers, vehicle: Vehicle) -> Drivers:
        sensor = SimulatedMagnetometer(self._simulation, vehicle.solid, self._spec.north)
        self._fitted.append(sensor)
        return replace(drivers, devices={**drivers.devices, "magnetometer": only(sensor.field)})

    def step(self, now: float) -> None:
        if self._simulation.is_due(self._spec.rate):
            for sensor in self._fitted:
                sensor.capture(now)


def build(simulation: Simulation) -> Prop:
    assert simulation.robot.magnetometer is not None
    return Magnetometers(simulation, simulation.robot.magnetometer)
