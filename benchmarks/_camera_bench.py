"""A Seeker and one Blind bot in an empty room, for measuring the simulated cameras."""

import math

import numpy as np

from saras.drivers.robot import Robot
from saras.drivers.sim.camera import CameraNoise, simulated_tag_sensor
from saras.drivers.sim.scene import Scene, Solid
from saras.drivers.tag_camera import blind_tags
from saras.geometry import ORIGIN, STOP, Pose, Twist, wrap
from saras.perception.locating import locate


class Bench:
    def __init__(self, kind, seed=0, robot=None, settings=None):
        self.robot = robot or Robot()
        self.settings = settings or CameraNoise()
        self.rng = np.random.default_rng(seed)
        self.seeker = Solid("seeker", 0.1, ORIGIN)
        self.blind = Solid("blind0", 0.1, Pose(1, 0), tags=blind_tags(self.robot.blind.tags, 0))
        room = np.array([[-1, -4, 7, -4], [7, -4, 7, 4], [7, 4, -1, 4], [-1, 4, -1, -4]], float)
        self.scene = Scene(room, [self.seeker, self.blind])
        self.sensor = simulated_tag_sensor(
            kind,
            self.scene,
            self.seeker,
            self.robot,
            self.settings,
            np.random.default_rng([seed, 1]),
        )
        self.stamp = 0.0

    def place(self, distance, bearing=0.0, heading=None, turning=0.0):
        """Stand the Blind bot somewhere, at a random heading unless one is given."""
        heading = self.rng.uniform(-math.pi, math.pi) if heading is None else heading
        self.blind.pose = Pose(distance * math.cos(bearing), distance * math.sin(bearing), heading)
        self.seeker.twist, self.blind.twist = Twist(0.0, turning), STOP

    def view(self, **light):
        self.stamp += 0.2
        self.sensor.capture(self.stamp, **light)
        return self.sensor.view()

    def sighting(self):
        return locate(self.view(), self.sensor.model(), self.robot.camera.mount, self.blind.tags)

    def survey(self, distance, frames, bearing=None, turning=0.0):
        """Sightings at headings all the way round, a little to either side unless told where."""
        errors, sightings = [], []
        for heading in np.linspace(-math.pi, math.pi, frames, endpoint=False):
            side = self.rng.uniform(-0.15, 0.15) if bearing is None else bearing
            jitter = self.rng.uniform(0, math.tau / frames)
            self.place(distance * self.rng.uniform(0.99, 1.01), side, heading + jitter, turning)
            if sighting := self.sighting():
                error = np.subtract(sighting.pose, self.blind.pose)
                errors.append([*error[:2], wrap(error[2])])
                sightings.append(sighting)
        return Survey(frames, np.array(errors).reshape(-1, 3), sightings)


class Survey:
    def __init__(self, frames, errors, sightings):
        self.found = len(sightings) / frames
        self.position = np.hypot(errors[:, 0], errors[:, 1])
        self.heading = np.degrees(np.abs(errors[:, 2]))
        self.ambiguous = np.array([sighting.ambiguous for sighting in sightings], dtype=bool)
        # The squared Mahalanobis error, which averages 3 if the covariance is exactly right.
        self.surprise = np.array(
            [e @ np.linalg.solve(s.covariance, e) for e, s in zip(errors, sightings, strict=True)]
        )
