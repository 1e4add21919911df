"""A base that moves sideways: its geometry, its physics, and the guard over it."""

import cmath
import math

import numpy as np
import pytest

from saras.drivers.robot import Body, LidarSpec
from saras.drivers.sim.lidar import SimulatedLidar
from saras.drivers.sim.maze import parse_maze
from saras.drivers.sim.physics import Arena, Vehicle
from saras.drivers.sim.scene import Solid
from saras.drivers.sim.settings import LidarNoise
from saras.geometry import ORIGIN, Disc, Pose, Twist
from saras.navigation.following import Follower, Path
from saras.navigation.grid import Grid
from saras.navigation.localiser import Localiser
from saras.navigation.motion import Limits, Stuck
from saras.navigation.navigator import Navigator
from saras.navigation.safety import Guard
from saras.navigation.slam import Slam
from saras.trees import ManualClock

ROOM = parse_maze("o---o---o\n|       |\no---o   o\n|       |\no---o---o").floor(1.2)
BODY = Body(radius=0.15, max_speed=0.6, max_acceleration=1.5, holonomic=True)
LIMITS = Limits(0.15, 0.6, 1.5, 1.5, 4.0, holonomic=True)


def drone(name, *pose, body=BODY):
    return Vehicle(Solid(name, body.radius, Pose(*pose)), body)


def test_going_sideways_while_turning_follows_an_arc():
    assert Twist(0, 1, 1).travel(math.pi / 2) == pytest.approx((-1, 1, math.pi / 2))


def test_only_a_holonomic_base_goes_sideways():
    flying, wheeled = drone("a", 1.8, 0.4), drone("b", 0.4, 0.4, body=Body())
    arena = Arena(ROOM, [flying, wheeled])
    flying.command = wheeled.command = Twist(sideways=9)
    for _ in range(20):
        arena.step(0.05)
    assert flying.solid.twist == pytest.approx((0, 0, 0.6))
    assert flying.solid.pose == pytest.approx((1.8, 0.895, 0))
    assert wheeled.solid.pose == (0.4, 0.4, 0)
    assert Guard(LIMITS._replace(holonomic=False)).limit(Twist(0.1, 0, 1), ORIGIN) == Twist(0.1)


def test_a_path_to_one_side_is_taken_without_turning_first():
    twist = Follower(Path(np.array([[0.0, 0], [0, 2]])), LIMITS).steer(ORIGIN)
    assert twist == pytest.approx((0, 1.5, 0.6), abs=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_the_guard_keeps_reckless_drones_off_the_walls_and_off_each_other(seed):
    rng, drones = np.random.default_rng(seed), [drone("a", 0.6, 0.6), drone("b", 1.8, 0.6)]
    arena, spec = Arena(ROOM, drones), LidarSpec(range_min=0.12)
    lidars = [SimulatedLidar(arena.scene, one.solid, spec, LidarNoise(), rng) for one in drones]
    guards, clearances = [Guard(LIMITS), Guard(LIMITS)], []
    for tick in range(400):
        if tick % 20 == 0:
            headings, spins = rng.uniform(-math.pi, math.pi, 2), rng.uniform(-2, 2, 2)
        for n, (one, other) in enumerate([drones, drones[::-1]]):
            pose, charging = one.solid.pose, tick % 100 < 30
            if tick % 2 == 0:
                lidars[n].capture(tick / 10)
                guards[n].see(lidars[n].scan(), pose)
            bearing = pose.bearing_to(other.solid.pose) if charging else headings[n] - pose.theta
            wanted = Twist.along(cmath.rect(9, bearing), spins[n])
            one.command = guards[n].limit(wanted, pose, velocity=one.solid.twist)
        for _ in range(2):
            arena.step(0.05)
            clearances += [one.clearance for one in drones]
    assert 0 < min(clearances) < 0.08
    assert min(one.driven for one in drones) > 3  # and not by standing still


def test_a_corridor_that_a_teammate_fills_is_taken_only_if_it_is_expected_to_yield():
    cells = np.ones((9, 40), np.float32)
    cells[1:-1, 1:-1] = -1
    localiser, goal = Localiser(Slam(Pose(0.5, 0.45))), Pose(3.5, 0.45)
    localiser.use_map(Grid(cells, 0.1))
    navigator = Navigator(localiser, LIMITS, ManualClock(), lambda: [Disc(2, 0.45, 0.15)])
    with pytest.raises(Stuck, match="no route"):
        next(navigator.go_to(goal, 0.2))
    assert next(navigator.go_to(goal, 0.2, others_yield=True)).linear > 0.5
