"""Drive SLAM round a simulated maze, with the truth to hand. For benchmarks and tests."""

import math
from collections.abc import Iterator

import numpy as np

from saras.drivers.robot import LidarSpec
from saras.drivers.sim.lidar import SimulatedLidar
from saras.drivers.sim.maze import Cell, Maze, between, middle
from saras.drivers.sim.scene import Scene, Solid
from saras.drivers.sim.settings import LidarNoise
from saras.geometry import ORIGIN, Pose, Twist, clamp, wrap
from saras.navigation.scan import Scan

PITCH, PERIOD = 0.62, 0.2
_WHEEL_BASE = 0.16


class Tour:
    """A robot on rails, with the default lidar and the default errors of odometry."""

    def __init__(self, maze: Maze, start: Cell, seed: int) -> None:
        self.maze, self.random = maze, np.random.default_rng(seed)
        self.robot = Solid("seeker", 0.1, middle(start, PITCH, self.random.uniform(-3, 3)))
        self.scene = Scene(maze.floor(PITCH).faces, [self.robot])
        self.odometry = ORIGIN
        self._lidar = SimulatedLidar(self.scene, self.robot, LidarSpec(), LidarNoise(), self.random)
        self._radii = self.random.uniform(0.99, 1.01, 2)
        self._spread = self.random.uniform(0.97, 1.03) * _WHEEL_BASE / 2

    @property
    def cell(self) -> Cell:
        return int(self.robot.pose.x / PITCH), int(self.robot.pose.y / PITCH)

    def scan(self) -> Scan:
        self._lidar.capture(0.0)
        return self._lidar.scan()

    def step(self, twist: Twist, grip: float = 1.0) -> Scan:
        """Turn the wheels for one period of the lidar. With less grip, the robot moves less."""
        self.robot.pose @= twist.travel(PERIOD * grip)
        wheels = twist.linear + np.array([-1, 1]) * twist.angular * self._spread
        left, right = (wheels * self._radii * self.random.normal(1, 0.02, 2)).tolist()
        self.odometry @= Twist((left + right) / 2, (right - left) / _WHEEL_BASE).travel(PERIOD)
        return self.scan()

    def drive_to(self, goal: Pose, *, backwards: bool = False) -> Iterator[Scan]:
        """At the limits of speed, turning on the spot at corners."""
        while self.robot.pose.distance_to(goal) > 0.05:
            bearing = wrap(self.robot.pose.bearing_to(goal) + math.pi * backwards)
            speed = (-0.25 if backwards else 0.25) if abs(bearing) < 0.5 else 0.0
            yield self.step(Twist(speed, clamp(bearing / PERIOD, 1.5)))

    def explore(self) -> Iterator[Scan]:
        """Visit every cell that can be reached, depth first, and back out to the first."""
        trail, seen = [self.cell], {self.cell}
        while trail:
            fresh = [
                cell
                for cell in self.maze.beside(trail[-1])
                if cell not in seen and not self.maze.solid[between(trail[-1], cell)]
            ]
            if fresh:
                trail.append(fresh[self.random.integers(len(fresh))])
                seen.add(trail[-1])
            else:
                trail.pop()
            if trail:
                aim = middle(trail[-1], PITCH) @ Pose(*self.random.uniform(-0.08, 0.08, 2).tolist())
                yield from self.drive_to(aim, backwards=not fresh)

    def errors(self, estimate: Pose) -> tuple[float, float]:
        """Metres and degrees from the truth."""
        truth = self.robot.pose
        return truth.distance_to(estimate), abs(math.degrees(wrap(truth.theta - estimate.theta)))
