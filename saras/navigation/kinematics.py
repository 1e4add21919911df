"""A four-joint arm: a turning base, then a shoulder, an elbow and a wrist in one upright plane.

With every joint at zero the arm points straight up, and a positive angle leans it forwards. The
gripper's pitch fixes where the wrist must be, which leaves a triangle of two links to solve.
"""

import math
from typing import Literal, NamedTuple

from saras.geometry import wrap

Grip = Literal["above", "side"]

PITCHES: dict[Grip, float] = {"above": math.pi / 2, "side": 0.0}


class Joints(NamedTuple):
    base: float
    shoulder: float
    elbow: float
    wrist: float


class GripperPose(NamedTuple):
    """The point between the jaws, in the robot's frame. `pitch` is downwards from level."""

    x: float
    y: float
    z: float
    pitch: float


class Kinematics(NamedTuple):
    """The arm stands `x` ahead of the robot's centre and `z` up. No joint turns beyond `limit`."""

    x: float
    z: float
    links: tuple[float, float, float, float]
    limit: float

    def forward(self, joints: Joints) -> GripperPose:
        out, up, lean = 0.0, self.z + self.links[0], 0.0
        for length, angle in zip(self.links[1:], joints[1:], strict=True):
            lean += angle
            out, up = out + length * math.sin(lean), up + length * math.cos(lean)
        x, y = self.x + out * math.cos(joints.base), out * math.sin(joints.base)
        return GripperPose(x, y, up, lean - math.pi / 2)

    def inverse(self, goal: GripperPose) -> Joints | None:
        """The joints that reach the goal with the elbow up, or None if it is out of reach."""
        column, upper, lower, hand = self.links
        out = math.hypot(goal.x - self.x, goal.y) - hand * math.cos(goal.pitch)
        up = goal.z + hand * math.sin(goal.pitch) - self.z - column
        cosine = (out**2 + up**2 - upper**2 - lower**2) / (2 * upper * lower)
        if abs(cosine) > 1:
            return None
        elbow = math.acos(cosine)
        bend = math.atan2(lower * math.sin(elbow), upper + lower * cosine)
        shoulder = wrap(math.atan2(out, up) - bend)
        wrist = wrap(goal.pitch + math.pi / 2 - shoulder - elbow)
        joints = Joints(math.atan2(goal.y, goal.x - self.x), shoulder, elbow, wrist)
        return joints if max(map(abs, joints)) <= self.limit else None

    def nearest_in_pitch(self, goal: GripperPose) -> Joints | None:
        """As `inverse`, but with the gripper tilted as far as it must be."""
        tilts = sorted(range(-90, 91, 5), key=abs)
        tried = (self.inverse(goal._replace(pitch=goal.pitch + math.radians(t))) for t in tilts)
        return next(filter(None, tried), None)
