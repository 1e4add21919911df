"""Resources on the floor, the nest with markers round its rim, and a scoop for each robot."""

import math
from dataclasses import replace

from saras.drivers.devices import Stroke
from saras.drivers.protocols import Drivers
from saras.drivers.sim.floor_tags import FloorTags
from saras.drivers.sim.physics import Vehicle
from saras.drivers.sim.props import Prop
from saras.drivers.sim.resources import Resources
from saras.drivers.sim.simulation import Simulation
from saras.drivers.sim.team import only
from saras.drivers.site import Site
from saras.files import InputError
from saras.geometry import Pose
from saras.perception.families import FAMILIES

FIRST_MARKER, MARKERS = 300, 16  # the resources' ids follow
SCOOP_AHEAD, SCOOP_RADIUS = 0.05, 0.06  # beyond the robot's rim
STROKE = 1.0  # seconds, with the wheels still


class Stock(Prop):
    """Counts the resources that were `delivered` to the nest, and those `spilt` outside it."""

    def __init__(self, simulation: Simulation, spec: Resources) -> None:
        floor, tags = simulation.world.floor, simulation.robot.blind.tags
        ids = range(FIRST_MARKER + MARKERS, FIRST_MARKER + MARKERS + spec.count)
        if ids.stop > FAMILIES[tags.family].ids:
            raise InputError(f"the resources need ids up to {ids[-1]}, and {tags.family} has fewer")
        markers = {
            FIRST_MARKER + number: spec.nest
            @ Pose(0.0, 0.0, number * math.tau / MARKERS)
            @ Pose(spec.nest_radius, 0.0)
            for number in range(MARKERS)
        }
        places = dict(zip(ids, spec.scatter(floor, simulation.stream("resources")), strict=True))
        corners = floor.faces.reshape(-1, 2)
        low, high = Pose(*corners.min(axis=0).tolist()), Pose(*corners.max(axis=0).tolist())
        self.site = Site(low, high, spec.nest, spec.nest_radius, markers, ids)
        self.tags = FloorTags(tags, simulation.robot.camera, markers | places)
        simulation.scene.floor_tags = self.tags
        self.delivered = self.spilt = 0
        self.carrying_time = 0.0  # summed over all of those
        self._scoops: list[SimulatedScoop] = []

    def fit(self, drivers: Drivers, vehicle: Vehicle) -> Drivers:
        scoop = SimulatedScoop(vehicle, self)
        self._scoops.append(scoop)
        devices = {"site": self.site, "scoop": only(scoop.work, scoop.strokes, scoop.load)}
        return replace(drivers, devices={**drivers.devices, **devices})

    def step(self, now: float) -> None:
        for scoop in self._scoops:
            scoop.step(now)

    def take(self, mouth: Pose) -> int | None:
        """The nearest resource that lies under a scoop."""
        places = {tag: self.tags.place_of(tag) for tag in self.site.resources}
        gaps = {tag: mouth.distance_to(place) for tag, place in places.items() if place}
        tag = min(gaps, key=gaps.__getitem__, default=None)
        if tag is None or gaps[tag] > SCOOP_RADIUS:
            return None
        self.tags.move(tag, None)
        return tag

    def put(self, tag: int, mouth: Pose) -> None:
        """In the nest it counts and is cleared away. Anywhere else it lies where it fell."""
        if mouth.distance_to(self.site.nest) <= self.site.nest_radius:
            self.delivered += 1
        else:
            self.spilt += 1
            self.tags.move(tag, mouth)


class SimulatedScoop:
    def __init__(self, vehicle: Vehicle, stock: Stock) -> None:
        self._vehicle, self._stock = vehicle, stock
        self._stroke: Stroke | None = None
        self._load: int | None = None
        self._strokes, self._since, self._lifted_at = 0, 0.0, 0.0

    def work(self, stroke: Stroke | None) -> None:
        self._stroke = stroke

    def strokes(self) -> int:
        return self._strokes

    def load(self) -> int | None:
        return self._load

    def step(self, now: float) -> None:
        vehicle = self._vehicle
        if self._stroke is None or any(vehicle.wheels) or vehicle.disabled:
            self._since = now
        elif now - self._since >= STROKE:
            self._strokes, self._since = self._strokes + 1, now
            mouth = vehicle.solid.pose @ Pose(vehicle.solid.radius + SCOOP_AHEAD, 0.0)
            if self._stroke == "lift" and self._load is None:
                self._load, self._lifted_at = self._stock.take(mouth), now
            elif self._stroke == "tip" and self._load is not None:
                self._stock.put(self._load, mouth)
                self._stock.carrying_time += now - self._lifted_at
                self._load = None


def build(simulation: Simulation) -> Prop:
    assert simulation.world.resources is not None
    return Stock(simulation, simulation.world.resources)
