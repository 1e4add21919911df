import math

import numpy as np
import pytest

from saras.drivers.robot import Robot
from saras.drivers.sim.mazes import generate_world
from saras.drivers.sim.radio import Radio
from saras.drivers.sim.settings import SimSettings
from saras.drivers.sim.simulation import Simulation
from saras.drivers.sim.world import World
from saras.geometry import Pose, Twist

HALL = "o---o---o---o\n|           |\no---o---o---o\n"


def simulate(*events, seed=0, world=None, blind=((1.2, 0.5, 0),), **settings):
    world = world or World.model_validate(
        {"maze": HALL, "cell": 1, "seeker": (0.5, 0.5, 0), "blind": blind, "events": events}
    )
    return Simulation(world, Robot(), SimSettings.model_validate(settings), seed, "geometric")


def tick_until(simulation, time):
    while simulation.now() < time - 1e-6:
        for link in simulation.drivers.links:
            link.exchange()
        simulation.wait_until(simulation.now() + 0.1)


def true_pose(simulation, name):
    return Pose(*simulation.referee.tracks()[name][-1, 1:])


def send_blind_bot_ahead(simulation, metres, index=0):
    tick_until(simulation, simulation.now() + 1)
    link = simulation.drivers.links[index]
    link.place(Pose(0, 0, 0), link.report())
    link.follow([Pose(metres, 0, 0)])


def test_sensors_report_from_time_zero_at_five_hertz():
    simulation = simulate()
    drivers, stamps = simulation.drivers, []
    for tick in range(5):
        simulation.wait_until(tick * 0.1)
        readings = drivers.base.odometry(), drivers.lidar.scan(), drivers.tags.view()
        stamps.append(tuple(reading.stamp for reading in readings))
    assert stamps == [(0, 0, 0), (0.1, 0, 0), (0.2, 0.2, 0.2), (0.3, 0.2, 0.2), (0.4, 0.4, 0.4)]


def test_drivers_have_nothing_but_their_protocol():
    drivers = simulate().drivers
    assert set(vars(drivers.base)) == {"odometry", "drive"}
    assert set(vars(drivers.lidar)) == {"scan"}
    assert set(vars(drivers.tags)) == {"model", "view"}


def test_a_seed_fixes_the_run_and_each_noise_has_its_own_stream():
    def readings(*events, seed):
        simulation = simulate(*events, seed=seed)
        simulation.drivers.base.drive(Twist(0.1, 0.5))
        simulation.wait_until(2)
        return simulation.drivers.base.odometry(), simulation.drivers.lidar.scan().ranges.tolist()

    assert readings(seed=1) == readings(seed=1)
    assert readings(seed=1)[0] != readings(seed=2)[0]
    assert readings(seed=1)[0] == readings({"at": 0, "do": "lidar_dropout", "for": 1}, seed=1)[0]


def test_the_lidar_has_its_noise_and_losses_and_sees_the_blind_bot():
    simulation, scans = simulate(), []
    for scan in range(100):
        simulation.wait_until(scan * 0.2)
        scans.append(simulation.drivers.lidar.scan().ranges)
    ranges = np.ma.masked_invalid(scans)
    assert ranges.shape == (100, 360)
    assert ranges.mask.mean() == pytest.approx(0.02, abs=0.003)
    assert ranges.std(axis=0).mean() == pytest.approx(0.01, rel=0.05)
    behind, right, ahead = ranges.mean(axis=0)[[0, 90, 180]]
    assert (behind, right, ahead) == pytest.approx((0.49, 0.49, 0.6), abs=0.004)


def test_returns_too_near_or_too_far_are_infinite():
    world = World(maze=HALL, cell=3, seeker=Pose(0.13, 1.5, 0))
    ranges = simulate(world=world, lidar={"lost": 0, "range": 0}).drivers.lidar.scan().ranges
    assert list(ranges[[0, 90, 180]]) == [math.inf, pytest.approx(1.49), math.inf]


@pytest.mark.parametrize("seed", range(4))
def test_the_lidar_agrees_with_trying_every_ray_on_every_face(seed):
    world = generate_world(5, 4, seed, blind=0)
    scan = simulate(world=world, lidar={"lost": 0, "range": 0}).drivers.lidar.scan()
    starts, ends = (world.seeker.inverse().place(part) for part in np.hsplit(world.floor.faces, 2))
    (x, y), (run_x, run_y) = starts.T, (ends - starts).T
    cos, sin = np.cos(scan.angles)[:, None], np.sin(scan.angles)[:, None]
    slant = cos * run_y - sin * run_x
    distance, share = (x * run_y - y * run_x) / slant, (x * sin - y * cos) / slant
    expected = np.where((distance > 0) & (share >= 0) & (share <= 1), distance, np.inf).min(axis=1)
    assert scan.ranges == pytest.approx(expected)


def test_odometry_errors_span_their_stated_bounds():
    def scale(seed, twist, part, **noise):
        quiet = {"wheel_base": 0, "wheel_radius": 0, "slip": 0}
        odometry = quiet | {key: getattr(SimSettings().odometry, key) for key in noise}
        simulation = simulate(seed=seed, blind=(), odometry=odometry)
        simulation.drivers.base.drive(twist)
        simulation.wait_until(0.05)
        truth = true_pose(simulation, "seeker").seen_from(simulation.drivers.start)
        return simulation.drivers.base.odometry().pose[part] / truth[part] - 1

    turns = np.abs([scale(seed, Twist(0, 1), 2, wheel_base=True) for seed in range(60)])
    runs = np.abs([scale(seed, Twist(1), 0, wheel_radius=True) for seed in range(60)])
    slips = [scale(seed, Twist(1), 0, slip=True) for seed in range(100)]
    assert 0.027 < turns.max() <= 0.03
    assert 0.007 < runs.max() <= 0.0102
    assert np.std(slips) == pytest.approx(0.02 / math.sqrt(2), rel=0.2)  # the mean of two wheels


def test_the_blind_bot_obeys_over_the_link_and_stops_when_it_goes_down():
    simulation = simulate({"after_blind_drove": 0.3, "do": "link_down", "for": 5})
    send_blind_bot_ahead(simulation, 1.5)
    tick_until(simulation, 6)
    assert 1.5 < true_pose(simulation, "blind0").x < 1.5 + 0.25 * 0.5 + 0.0625 + 0.02
    assert simulation.drivers.links[0].report() is None
    tick_until(simulation, 10)
    assert simulation.drivers.links[0].report() is not None


def test_with_no_blind_bot_the_link_never_answers():
    simulation = simulate(blind=())
    tick_until(simulation, 2)
    assert [link.report() for link in simulation.drivers.links] == [None]


def test_the_radio_keeps_order_when_its_latency_falls():
    now = [0.0]
    radio = Radio(lambda: now[0], np.random.default_rng(0))
    here, there = radio.ends
    for radio.latency, data in ((0.3, b"slow"), (0.05, b"quick")):
        here.send(data)
    now[0] = 0.25
    assert there.receive() == b""
    now[0] = 0.3
    assert (there.receive(), here.receive()) == (b"slowquick", b"")


def test_a_lossy_radio_loses_whole_sends():
    radio = Radio(lambda: 0.0, np.random.default_rng(0))
    radio.loss = 0.3
    for _ in range(1000):
        radio.ends[0].send(b"ab")
    arrived = radio.ends[1].receive()
    assert arrived == b"ab" * (len(arrived) // 2)
    assert len(arrived) / 2000 == pytest.approx(0.7, abs=0.05)


@pytest.mark.parametrize(
    "fault", [{"do": "link_slow", "latency": 3}, {"do": "link_lossy", "loss": 1}]
)
def test_link_faults_reach_the_radio(fault):
    simulation = simulate({"at": 0, "for": 2} | fault)
    tick_until(simulation, 2)
    assert simulation.drivers.links[0].report() is None
    tick_until(simulation, 7)
    assert simulation.drivers.links[0].report() is not None


def test_a_blackout_hides_the_tags_while_it_lasts():
    simulation, seen = simulate({"at": 1, "do": "camera_blackout", "for": 1}), []
    for frame in range(15):
        simulation.wait_until(frame * 0.2)
        seen.append(bool(simulation.drivers.tags.view().detections))
    assert (any(seen[:5]), any(seen[5:10]), any(seen[10:])) == (True, False, True)


def test_no_scan_comes_during_a_dropout():
    simulation = simulate({"at": 1, "do": "lidar_dropout", "for": 1})
    simulation.wait_until(1.9)
    assert simulation.drivers.lidar.scan().stamp == 0.8
    simulation.wait_until(2)
    assert simulation.drivers.lidar.scan().stamp == 2


def test_slipping_wheels_count_more_than_the_robot_moves():
    simulation = simulate({"at": 0, "do": "wheel_slip", "for": 9, "slip": 0.75})
    simulation.drivers.base.drive(Twist(0.2))
    simulation.wait_until(2)
    moved = true_pose(simulation, "seeker").x - 0.5
    assert moved == pytest.approx(simulation.drivers.base.odometry().pose.x / 4, rel=0.03)


def test_a_kidnapping_does_not_show_in_odometry():
    simulation = simulate({"at": 1, "do": "move_seeker", "to": [2.5, 0.5, 1]})
    simulation.wait_until(1)
    assert true_pose(simulation, "seeker") == (2.5, 0.5, 1)
    assert simulation.drivers.base.odometry().pose == (0, 0, 0)


def test_a_move_waits_until_its_place_is_clear():
    simulation = simulate({"at": 0, "do": "move_blind", "to": [0.6, 0.5, 0]})
    simulation.wait_until(1)
    assert true_pose(simulation, "blind0").x == 1.2
    simulation.drivers.base.drive(Twist(-0.1))
    simulation.wait_until(4)
    assert true_pose(simulation, "blind0").x == 0.6
    assert simulation.referee.judge_safety().success


def test_the_blind_bot_that_is_carried_off_is_the_one_that_drove():
    move = {"after_blind_drove": 0.1, "do": "move_blind", "to": [2.4, 0.5, 0]}
    simulation = simulate(move, blind=((0.8, 0.5, 0), (1.2, 0.5, 0)))
    send_blind_bot_ahead(simulation, 0.3, index=1)
    tick_until(simulation, 5)
    assert true_pose(simulation, "blind0").x == 0.8
    assert true_pose(simulation, "blind1").x > 2.4
