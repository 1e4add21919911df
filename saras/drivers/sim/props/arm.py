"""A simulated arm, whose gripper holds a block only if it truly closes round one.

The jaws close sideways, across the arm's plane, and square the block as they do. It is a contact
if they come down on a block, pinch its edge, meet a wall, or let a block fall.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from saras.drivers.devices import STOWED, ArmState, kinematics_of
from saras.drivers.protocols import Drivers
from saras.drivers.robot import ArmSpec
from saras.drivers.sim.physics import WALL, Vehicle
from saras.drivers.sim.props import Prop
from saras.drivers.sim.props.blocks import SimulatedBlocks
from saras.drivers.sim.referee import Contact
from saras.drivers.sim.scene import Solid
from saras.drivers.sim.team import only
from saras.geometry import Pose, clamp
from saras.navigation.kinematics import PITCHES, Grip, Joints

if TYPE_CHECKING:
    from saras.drivers.sim.simulation import Simulation

JAW_SPEED = 0.1
PAD = 0.01  # half the width of a jaw's pad
GRIP_TOLERANCE = 0.012  # from the pads' middles to the middles of the block's faces
LONGEST_FALL = 0.01
_SLACK = 0.001


class SimulatedArm:
    """One robot's arm. `grips` says how it took each block."""

    def __init__(self, simulation: Simulation, spec: ArmSpec, carrier: Solid) -> None:
        self.grips: list[Grip] = []
        self._simulation, self._carrier, self._speed = simulation, carrier, spec.joint_speed
        self._kinematics, self._widest = kinematics_of(spec), spec.opening
        self._blocks = simulation.prop(SimulatedBlocks) or SimulatedBlocks(simulation.scene, [])
        self._side = simulation.robot.block.side
        self._state = self._goal = ArmState(STOWED, spec.opening)
        self._held: Solid | None = None
        self._touching: str | None = None
        self._time = 0.0

    def state(self) -> ArmState:
        return self._state

    def move(self, goal: ArmState) -> None:
        joints = Joints(*(clamp(angle, self._kinematics.limit) for angle in goal.joints))
        self._goal = ArmState(joints, min(max(goal.opening, 0.0), self._widest))

    def step(self, now: float) -> None:
        before = self._state
        self._state, self._time = self._advanced(now - self._time), now
        tip = self._kinematics.forward(self._state.joints)
        place = self._carrier.pose @ Pose(tip.x, tip.y, self._state.joints.base)
        touching = self._obstruction(place, tip.z)
        if self._held is None:
            for block in self._blocks.lying if tip.z < self._side + PAD else ():
                touching = self._meet(block, place, before.opening) or touching
        elif self._goal.opening > self._side:
            self._blocks.put_down(self._held, place, now)
            if tip.z - self._side / 2 > LONGEST_FALL:
                self._report(f"the falling {self._held.name}", "the floor")
            self._held = None
        if touching not in (None, self._touching):
            self._report(f"{self._carrier.name}'s gripper", str(touching))
        self._touching = touching

    def _advanced(self, seconds: float) -> ArmState:
        (joints, opening), goal = self._state, self._goal
        turns = [wanted - angle for wanted, angle in zip(goal.joints, joints, strict=True)]
        share = min(1.0, self._speed * seconds / max(*map(abs, turns), 1e-9))
        joints = Joints(*(angle + share * turn for angle, turn in zip(joints, turns, strict=True)))
        opening += clamp(goal.opening - opening, JAW_SPEED * seconds)
        return ArmState(joints, max(opening, self._side if self._held else 0.0))

    def _obstruction(self, place: Pose, height: float) -> str | None:
        """What the gripper, or the block that it holds, has run into."""
        reach = self._held.radius if self._held else self._state.opening / 2
        if self._simulation.world.floor.room_at(place.x, place.y) < reach:
            return WALL
        if height < (self._side / 2 - GRIP_TOLERANCE if self._held else PAD):
            return "the floor"
        for other in self._simulation.scene.solids:
            beneath = other.low and (self._held is None or height > 1.5 * self._side)
            near = place.distance_to(other.pose) < reach + other.radius
            if near and not beneath and other is not self._carrier:
                return other.name
        return None

    def _meet(self, block: Solid, place: Pose, opening_before: float) -> str | None:
        """Grip the block if the jaws have just closed on it. Gives its name if they strike it."""
        along, across, twist = block.pose.seen_from(place)
        half = self._side / 2 * (abs(math.cos(twist)) + abs(math.sin(twist)))
        needed, opening = 2 * (half + abs(across)) - _SLACK, self._state.opening
        if abs(along) > half + PAD or abs(across) > opening / 2 + half or opening >= needed:
            return None
        tip = self._kinematics.forward(self._state.joints)
        if opening_before < needed or math.hypot(along, tip.z - self._side / 2) > GRIP_TOLERANCE:
            return block.name
        self._held = block
        self._blocks.lift(block)
        self.grips.append(min(PITCHES, key=lambda grip: abs(PITCHES[grip] - tip.pitch)))
        return None

    def _report(self, one: str, other: str) -> None:
        self._simulation.referee.contacts.append(Contact(self._time, one, other))


class SimulatedArms(Prop):
    """An arm for each robot of the team."""

    def __init__(self, simulation: Simulation, spec: ArmSpec) -> None:
        self.arms: list[SimulatedArm] = []
        self._simulation, self._spec = simulation, spec

    def fit(self, drivers: Drivers, vehicle: Vehicle) -> Drivers:
        arm = SimulatedArm(self._simulation, self._spec, vehicle.solid)
        self.arms.append(arm)
        return replace(drivers, devices={**drivers.devices, "arm": only(arm.state, arm.move)})

    def step(self, now: float) -> None:
        for arm in self.arms:
            arm.step(now)


def build(simulation: Simulation) -> SimulatedArms:
    return SimulatedArms(simulation, simulation.robot.arm or ArmSpec())
