"""What a Seeker makes of the failings of real devices: late frames, and wheels that are dead."""

import numpy as np

from saras.drivers.link.agent import BlindAgent
from saras.drivers.protocols import Drivers, Odometry
from saras.drivers.robot import Robot
from saras.drivers.sim.base import SimulatedBase
from saras.geometry import Pose
from saras.missions.results import RunSpec
from saras.missions.runner import run_mission
from saras.missions.seeker import Seeker
from saras.navigation.grid import Grid
from saras.perception.camera import CameraModel
from saras.perception.observations import View
from saras.testing import mock
from saras.trees import ManualClock

FLOOR = Grid(np.full((80, 80), -5, np.float32), 0.05, Pose(-2, -2))
MODEL = CameraModel.pinhole(640, 480, 1.08)


def cells_covered(age, turn_rate=0.0):
    """By one frame. The robot turned until it was taken, and has stood still since."""
    clock, views = ManualClock(), [None]
    base = mock("Base", odometry=lambda: Odometry(clock.now(), Pose(0, 0, heading())))
    tags = mock("TagSensor", view=lambda: views[-1], model=lambda: MODEL)
    seeker = Seeker(Drivers(base, tags=tags), Robot(), clock, clock, 0, FLOOR)

    def heading():
        return turn_rate * min(clock.now(), 1.0)

    while clock.now() < 0.99 + age:
        clock.advance(0.05)
        seeker.sense()
    views.append(View(0.99, (), True))
    seeker.sense()
    return seeker.coverage.settled.sum()


def test_a_frame_too_old_for_a_sighting_covers_no_floor():
    assert cells_covered(0.55) == 0 < cells_covered(0.3)


def test_a_frame_taken_in_a_turn_is_blurred_though_the_robot_has_stopped():
    assert 0 < cells_covered(0.3, turn_rate=1.5) < 0.7 * cells_covered(0.3)


def rescue_with(monkeypatch, drive):
    monkeypatch.setattr(SimulatedBase, "drive", drive)
    monkeypatch.setattr(BlindAgent, "step", lambda agent: None)  # its base is of the same class
    result = run_mission(RunSpec("rescue", world="ring", camera="geometric"))
    return result.outcome, result.reason


def test_dead_wheels_are_a_fault_and_not_an_empty_maze(monkeypatch):
    def drive(base, twist): ...

    reason = "the wheels were driven for 6 s, and odometry shows no movement"
    assert rescue_with(monkeypatch, drive) == ("critical_failure", reason)


def test_a_base_that_refuses_even_to_stop_still_gives_a_result(monkeypatch):
    def drive(base, twist):
        raise OSError("unplugged")

    assert rescue_with(monkeypatch, drive) == ("critical_failure", "OSError: unplugged")
