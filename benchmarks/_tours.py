"""Drive SLAM round a simulated world, with the truth to hand. For benchmarks and tests."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from saras.drivers.robot import LidarSpec
from saras.drivers.sim.floor import Floor
from saras.drivers.sim.lidar import SimulatedLidar
from saras.drivers.sim.maze import Maze, between, middle, parse_maze
from saras.drivers.sim.mazes import generate_world
from saras.drivers.sim.scene import Scene, Solid
from saras.drivers.sim.settings import LidarNoise
from saras.geometry import ORIGIN, Pose, Twist, clamp, wrap
from saras.navigation.grid import Grid
from saras.navigation.planning import CostMap
from saras.navigation.scan import Scan

PITCH, PERIOD = 0.62, 0.2
_WHEEL_BASE = 0.16
_TOWING_DISTANCE = 0.35


class Tour:
    """A robot on rails, with the default lidar and the default errors of odometry.

    With `towing`, a second robot follows in its tracks. With less `grip` than 1, it moves less far
    than its wheels say.
    """

    def __init__(self, floor: Floor, seed: int, towing: bool) -> None:
        self.random = np.random.default_rng(seed)
        self.robot = Solid("seeker", 0.1, self.anywhere())
        self.scene = Scene(floor.faces, [self.robot])
        self.odometry, self.grip = ORIGIN, 1.0
        self._towing, self._tracks = towing, []
        self._lidar = SimulatedLidar(self.scene, self.robot, LidarSpec(), LidarNoise(), self.random)
        self._radii = self.random.uniform(0.99, 1.01, 2)
        self._spread = self.random.uniform(0.97, 1.03) * _WHEEL_BASE / 2

    def anywhere(self) -> Pose:
        raise NotImplementedError

    def kidnap(self) -> None:
        """Set the robot down somewhere else. The second robot stays behind."""
        taken, self._towing = [solid.pose for solid in self.scene.solids], False
        while min(map(self.robot.pose.distance_to, taken)) < _TOWING_DISTANCE:
            self.robot.pose = self.anywhere()

    def scan(self) -> Scan:
        self._lidar.capture(0.0)
        return self._lidar.scan()

    def step(self, twist: Twist) -> Scan:
        """Turn the wheels for one period of the lidar."""
        self.robot.pose @= twist.travel(PERIOD * self.grip)
        wheels = twist.linear + np.array([-1, 1]) * twist.angular * self._spread
        left, right = (wheels * self._radii * self.random.normal(1, 0.02, 2)).tolist()
        self.odometry @= Twist((left + right) / 2, (right - left) / _WHEEL_BASE).travel(PERIOD)
        if self._towing:
            self._tow()
        return self.scan()

    def drive_to(self, goal: Pose, *, backwards: bool = False) -> Iterator[Scan]:
        """At the limits of speed, turning on the spot at corners."""
        while self.robot.pose.distance_to(goal) > 0.05:
            bearing = wrap(self.robot.pose.bearing_to(goal) + math.pi * backwards)
            speed = (-0.25 if backwards else 0.25) if abs(bearing) < 0.5 else 0.0
            yield self.step(Twist(speed, clamp(bearing / PERIOD, 1.5)))

    def _tow(self) -> None:
        self._tracks.append(self.robot.pose)
        for pose in reversed(self._tracks):
            if pose.distance_to(self.robot.pose) > _TOWING_DISTANCE:
                self.scene.solids[1:] = [Solid("blind", 0.1, pose)]
                break


class MazeTour(Tour):
    def __init__(self, maze: Maze, seed: int, *, towing: bool = False) -> None:
        self.maze = maze
        super().__init__(maze.floor(PITCH), seed, towing)

    def anywhere(self) -> Pose:
        cell = self.maze.cells[self.random.integers(len(self.maze.cells))]
        return middle(cell, PITCH, self.random.uniform(-math.pi, math.pi))

    def explore(self) -> Iterator[Scan]:
        """Visit every cell, depth first, and back out to the first."""
        trail = [(int(self.robot.pose.x / PITCH), int(self.robot.pose.y / PITCH))]
        seen = set(trail)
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


def generated_tour(columns: int, rows: int, seed: int, *, towing: bool = False) -> MazeTour:
    return MazeTour(parse_maze(generate_world(columns, rows, seed).maze), seed, towing=towing)


class MapTour(Tour):
    """In the largest open part of a saved map."""

    def __init__(self, grid: Grid, seed: int, *, towing: bool = False) -> None:
        self._costs = CostMap(grid, 0.2)
        parts, _ = ndimage.label(self._costs.passable)
        largest = 1 + np.bincount(parts.ravel())[1:].argmax()
        self._places = grid.centres_of(np.argwhere(parts == largest))
        super().__init__(Floor.from_grid(grid), seed, towing)

    def anywhere(self) -> Pose:
        x, y = self.random.choice(self._places).tolist()
        return Pose(x, y, self.random.uniform(-math.pi, math.pi))

    def explore(self, stops: int = 8) -> Iterator[Scan]:
        for _ in range(stops):
            for corner in self._costs.plan(self.robot.pose, self.anywhere(), tolerance=0.1):
                yield from self.drive_to(Pose(*corner.tolist()))
