"""Round bodies among walls.

A body's wheels follow their command within its limits of speed and acceleration. It then moves
along the arc that they make, until it touches a wall or another body; there it stays, with its
wheels still turning, until it is driven away. Nothing here knows what the robots are for.
"""

import cmath
import math
from dataclasses import dataclass

from saras.drivers.robot import Body
from saras.drivers.sim.floor import Floor
from saras.drivers.sim.scene import Scene, Solid
from saras.geometry import STOP, Pose, Twist, clamp, shortened

WALL = "a wall"
_HALVINGS = 12  # finds the moment of contact to a few micrometres
_SETTING_DOWN_GAP = 0.02
_SETTING_DOWN_LEAD = 0.6  # seconds of another body's travel


@dataclass(eq=False)
class Vehicle:
    """A solid with wheels. `solid.twist` is how it truly moves; `wheels` is how they turn."""

    solid: Solid
    body: Body
    command: Twist = STOP
    wheels: Twist = STOP
    grip: float = 1.0
    """The share of the wheels' turning that moves the body."""
    driven: float = 0.0
    clearance: float = math.inf
    """The gap to the nearest wall or body after its last move."""
    touching: str | None = None
    disabled: bool = False

    def turn_wheels(self, seconds: float) -> None:
        body, (linear, angular, _) = self.body, self.wheels
        command = STOP if self.disabled else self.command
        sharper = clamp(command.angular, body.max_turn_rate) - angular
        angular += clamp(sharper, body.max_turn_acceleration * seconds)
        if body.holonomic:
            self.wheels = Twist.along(self._glide(command, seconds), angular)
            return
        faster = clamp(command.linear, body.max_speed) - linear
        self.wheels = Twist(linear + clamp(faster, body.max_acceleration * seconds), angular)

    def _glide(self, command: Twist, seconds: float) -> complex:
        """A holonomic body keeps its course as it turns, unless it accelerates."""
        kept = self.wheels.course * cmath.rect(1.0, -self.wheels.angular * seconds)
        change = shortened(command.course, self.body.max_speed) - kept
        return kept + shortened(change, self.body.max_acceleration * seconds)


class Arena:
    """A floor and the vehicles on it."""

    def __init__(self, floor: Floor, vehicles: list[Vehicle]) -> None:
        self.floor = floor
        self.vehicles = vehicles
        self.scene = Scene(floor.faces, [vehicle.solid for vehicle in vehicles])
        for vehicle in vehicles:
            vehicle.clearance, _ = self._nearest(vehicle.solid, vehicle.solid.pose)

    def step(self, seconds: float) -> None:
        for vehicle in self.vehicles:
            vehicle.turn_wheels(seconds)
            (linear, angular, sideways), grip = vehicle.wheels, vehicle.grip
            vehicle.solid.twist = Twist(linear * grip, angular * grip, sideways * grip)
            if linear or angular or sideways:
                self._move(vehicle, seconds)

    def carry(self, vehicle: Vehicle, place: Pose) -> bool:
        """Set a vehicle down elsewhere, unless another stands there or could not stop short."""
        solid = vehicle.solid
        for other in self.scene.solids:
            needed = _SETTING_DOWN_GAP + other.twist.speed * _SETTING_DOWN_LEAD
            gap = place.distance_to(other.pose) - solid.radius - other.radius
            if other is not solid and gap < needed:
                return False
        solid.pose, vehicle.touching = place, None
        vehicle.clearance, _ = self._nearest(solid, place)
        return True

    def _move(self, vehicle: Vehicle, seconds: float) -> None:
        solid = vehicle.solid
        # No stride is longer than the radius, so even a fast body cannot jump a thin wall.
        strides = 1 + int(solid.twist.speed * seconds / solid.radius)
        for _ in range(strides):
            self._stride(vehicle, seconds / strides)

    def _stride(self, vehicle: Vehicle, seconds: float) -> None:
        solid = vehicle.solid
        start = solid.pose
        end = start @ solid.twist.travel(seconds)
        gap, nearest = self._nearest(solid, end)
        if gap < 0:
            x, y, _ = self._last_clear(solid, seconds)
            end = Pose(x, y, end.theta)
            solid.twist = Twist(0.0, solid.twist.angular)
            vehicle.touching = nearest
        elif solid.twist.speed:
            vehicle.touching = None
        solid.pose, vehicle.clearance = end, 0.0 if vehicle.touching else gap
        vehicle.driven += start.distance_to(end)

    def _last_clear(self, solid: Solid, seconds: float) -> Pose:
        clear, blocked = 0.0, seconds
        for _ in range(_HALVINGS):
            halfway = (clear + blocked) / 2
            if self._nearest(solid, solid.pose @ solid.twist.travel(halfway))[0] < 0:
                blocked = halfway
            else:
                clear = halfway
        return solid.pose @ solid.twist.travel(clear)

    def _nearest(self, solid: Solid, place: Pose) -> tuple[float, str]:
        """The gap that a solid would have at a place, and to what."""
        room, nearest = self.floor.room_at(place.x, place.y), WALL
        for other in self.scene.solids:
            if (
                other is not solid
                and (apart := place.distance_to(other.pose) - other.radius) < room
            ):
                room, nearest = apart, other.name
        return room - solid.radius, nearest
