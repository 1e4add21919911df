import itertools
import time
from types import SimpleNamespace

import pytest

from saras.geometry import STOP
from saras.missions.results import RunSpec
from saras.missions.runner import Observer, run_mission
from saras.viewer.web import remote

RESCUE = RunSpec("rescue", "long_way", camera="geometric", time_limit=6)


class AsIfReal(Observer):
    """Hides the simulation, so that it is taken for a robot whose world does not wait."""

    def started(self, run):
        self.simulation, run.simulation = run.simulation, None


def step(run, count):
    goal = run.ticks + count
    for _ in range(count):
        assert run.command("step") == 204
    run.until(lambda: run.ticks == goal)


def test_a_breakpoint_pauses_each_time_that_its_node_starts(mission, live):
    run = live(mission("tree: {repeat: {times: 2, child: {sequence: [{wait: 1}, {wait: 2}]}}}"))
    run.command("breakpoint", member="seeker", node=4, on=True)
    for expected in (1.0, 4.0):
        run.command("resume")
        run.until(lambda: run.latest("/controls")["hit"] == ["seeker", 4])
        assert run.run.now() == pytest.approx(expected)
    step(run, 3)
    assert run.run.now() == pytest.approx(4.3)
    run.command("resume")
    assert run.result().success


def test_pauses_leave_a_seeded_run_as_it_was(live):
    run = live(RESCUE)
    step(run, 30)
    time.sleep(0.3)
    run.command("resume")
    assert run.result().verdict == run_mission(RESCUE).verdict


def test_a_pause_stops_a_real_robot_and_the_missions_clock(live):
    class PauseAtSpeed(AsIfReal):
        def ticked(self, _):
            if robot.twist.linear > 0.1:
                run.command("pause")

    real = PauseAtSpeed()
    run = live(RunSpec("rescue", "long_way", camera="geometric"), [real])
    robot = real.simulation.scene.solids[0]
    run.command("resume")
    run.until(lambda: run.ticks and run.latest("/controls")["paused"])
    paused_at = real.simulation.now()
    run.until(lambda: real.simulation.now() > paused_at + 0.5)  # the tick under way has ended
    ticks, held_at = run.ticks, real.simulation.now()
    run.until(lambda: real.simulation.now() > held_at + 2)
    assert (robot.twist, run.ticks) == (STOP, ticks)
    assert run.latest("/clock")["time"] == pytest.approx((ticks - 1) / 10)
    assert run.latest("/controls")["speed"] is None


@pytest.mark.parametrize(("speed", "seconds"), [(1, 10), (4, 2.5), (0.25, 40), (0, 0)])
def test_a_simulation_is_paced_at_its_speed(monkeypatch, speed, seconds):
    waits = []
    monkeypatch.setattr(remote, "time", SimpleNamespace(monotonic=lambda: sum(waits)))
    pacer = remote.Remote(SimpleNamespace(backend=None), speed, False, lambda _: None)
    monkeypatch.setattr(pacer._changed, "wait", lambda pause: waits.append(pause + 1e-9))
    for entered in itertools.repeat((), 100):
        pacer.govern(entered, lambda: None)
    assert sum(waits) == pytest.approx(seconds)
