"""A Seeker and one Blind bot in an empty room or in mazes, for measuring the simulated cameras."""

import math

import numpy as np

from saras.drivers.robot import Robot
from saras.drivers.sim.camera import CameraNoise, simulated_tag_sensor
from saras.drivers.sim.scene import Scene, Solid
from saras.drivers.tag_camera import blind_tags
from saras.geometry import ORIGIN, STOP, Pose, Twist, wrap
from saras.missions.world_source import open_world
from saras.perception.locating import locate

CHI2_99 = 11.34  # with three degrees of freedom
FIGURES = (
    "found (%)",
    "mean position error (mm)",
    "mean heading error (deg)",
    "ambiguous (%)",
    "worst heading of the rest (deg)",
    "within the 99 % bound (%)",
)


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

    def set_moving(self):
        """Two times in three, give each robot any speed and turn rate within its limits."""
        for solid in self.scene.solids:
            if self.rng.random() < 0.65:
                solid.twist = Twist(self.rng.uniform(-0.25, 0.25), self.rng.uniform(-1.5, 1.5))

    def view(self, **light):
        self.stamp += 0.2
        self.sensor.capture(self.stamp, **light)
        return self.sensor.view()

    def sighting(self):
        return locate(self.view(), self.sensor.model(), self.robot.camera.mount, self.blind.tags)

    def survey(self, distance, frames, bearing=None, turning=0.0):
        """Sightings at headings all the way round, a little to either side unless told where."""
        return Survey(self._all_round(distance, frames, bearing, turning))

    def survey_mazes(self, mazes, frames_each):
        return Survey((self.sighting(), truth) for truth in self.tour_mazes(mazes, frames_each))

    def tour_mazes(self, mazes, frames_each):
        """Set scene after scene, the same for either camera, and yield the pose to be found."""
        for seed in range(mazes):
            floor = open_world("maze:4x3", seed).floor
            self.scene.walls = floor.faces
            for _ in range(frames_each):
                truth = self._stand_on(floor)
                self.set_moving()
                yield truth

    def _all_round(self, distance, frames, bearing, turning):
        for heading in np.linspace(-math.pi, math.pi, frames, endpoint=False):
            side = self.rng.uniform(-0.15, 0.15) if bearing is None else bearing
            jitter = self.rng.uniform(0, math.tau / frames)
            self.place(distance * self.rng.uniform(0.99, 1.01), side, heading + jitter, turning)
            yield self.sighting(), self.blind.pose

    def _stand_on(self, floor):
        """Put both robots anywhere that they fit, with the Blind bot within the field of view."""
        width, depth = floor.faces[:, :2].max(axis=0)
        while True:
            self.place(0.24 * math.exp(self.rng.uniform(0, 2.3)), self.rng.uniform(-0.55, 0.55))
            truth = self.blind.pose
            self.seeker.pose = Pose(*self.rng.uniform(0, (width, depth, math.tau)).tolist())
            self.blind.pose = self.seeker.pose @ truth
            if all(floor.fits(solid.pose, solid.radius) for solid in self.scene.solids):
                return truth


class Survey:
    def __init__(self, attempts):
        """Each attempt is a sighting or None, and the true pose."""
        attempts = list(attempts)
        sightings = [sighting for sighting, _ in attempts if sighting]
        errors = np.reshape([np.subtract(s.pose, truth) for s, truth in attempts if s], (-1, 3))
        errors[:, 2] = [wrap(turn) for turn in errors[:, 2]]
        self.found = len(sightings) / len(attempts)
        self.position = np.hypot(errors[:, 0], errors[:, 1])
        self.heading = np.degrees(np.abs(errors[:, 2]))
        self.ambiguous = np.array([sighting.ambiguous for sighting in sightings], dtype=bool)
        self.worst_unflagged = self.heading[~self.ambiguous].max(initial=0)
        self.within_bound = np.array(
            [
                e @ np.linalg.solve(s.covariance, e) < CHI2_99
                for e, s in zip(errors, sightings, strict=True)
            ]
        )

    def figures(self):
        """A row of a table, under `FIGURES`."""
        return (
            f"{100 * self.found:.0f}",
            f"{1000 * self.position.mean():.1f}",
            f"{self.heading.mean():.2f}",
            f"{100 * self.ambiguous.mean():.0f}",
            f"{self.worst_unflagged:.1f}",
            f"{100 * self.within_bound.mean():.1f}",
        )
