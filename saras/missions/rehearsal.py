"""The simulator in real time, behind the topics or channels of real robots."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from saras.drivers.live.facade import Facade
from saras.drivers.protocols import Base
from saras.drivers.sim.events import LinkDown, LinkLossy, LinkSlow
from saras.drivers.sim.simulation import STEPS_A_SECOND, Simulation
from saras.files import write_text
from saras.geometry import STOP, Twist
from saras.missions.backends import open_facade
from saras.missions.robot_file import RobotFile
from saras.missions.signals import stop_request
from saras.missions.world_source import open_world
from saras.perception.observations import Frame


class _ServedBase:
    """Like a real one, it keeps to its last command until another comes or that one times out."""

    def __init__(self, base: Base, facade: Facade, namespace: str, timeout: float) -> None:
        self._base, self._now, self._timeout = base, facade.bus.now, timeout
        self._commanded = self._now()
        self._publish = facade.add_base(namespace, self._obey)

    def report(self) -> None:
        if self._timeout and self._now() - self._commanded > self._timeout:
            self._base.drive(STOP)
        if odometry := self._base.odometry():
            self._publish(odometry)

    def _obey(self, twist: Twist) -> None:
        self._commanded = self._now()
        self._base.drive(twist)


class Rehearsal:
    """The Seeker has the robot file's own names, and Blind bot n the namespace blind<n>."""

    def __init__(
        self, robot: RobotFile, world: str, seed: int, ros_args: Sequence[str], timeout: float
    ) -> None:
        self._facade = open_facade(robot, ros_args)
        self._simulation = Simulation(open_world(world, seed, robot), robot, robot.sim, seed)
        names, bases = self._simulation.world.blind_names, self._simulation.detach_blind_bases()
        self._bases = [
            _ServedBase(base, self._facade, namespace, timeout)
            for namespace, base in (
                ("", self._simulation.drivers.base),
                *zip(names, bases, strict=False),
            )
        ]
        self._scanned: float | None = None
        self._pictured: float | None = None

    def serve(
        self, seconds: float, truth: Path | None, say: Callable[[str], None]
    ) -> dict[str, Any]:
        """Until the time is up or a stop is asked for. Returns the referee's report.

        `began` in it is what `time.monotonic()` read when the simulation's clock read zero.
        """
        simulation, bus = self._simulation, self._facade.bus
        if truth and not truth.is_file():
            write_text(truth, "")  # so that a wrong path is refused now
        if any(isinstance(e, LinkDown | LinkLossy | LinkSlow) for e in simulation.world.events):
            say("the world's link events are left out: here the link is a real socket")
        with closing(bus), stop_request() as stopping:
            self._publish(bus.now())  # slow the first time, so it comes before the clock starts
            began, uptime = bus.now(), time.monotonic()
            say(f"serving {', '.join(('seeker', *simulation.world.blind_names))}")
            while not stopping.is_set() and simulation.now() < seconds:
                due = simulation.now() + 1 / STEPS_A_SECOND  # a late step is made up for
                bus.wait_until(began + due)
                simulation.wait_until(due)
                self._publish(began)
        referee = simulation.referee
        if truth:
            referee.write_truth(truth)
        verdict = referee.judge_rescue() if simulation.world.blind else referee.judge_safety()
        judged = {"success": verdict.success, "reason": verdict.reason}
        judged["contacts"] = [contact._asdict() for contact in verdict.contacts]
        return {"began": uptime, "sim_time": simulation.now(), "referee": judged}

    def _publish(self, began: float) -> None:
        facade, drivers = self._facade, self._simulation.drivers
        facade.publish_time(self._simulation.now(), began)
        for base in self._bases:
            base.report()
        if drivers.lidar and (scan := drivers.lidar.scan()) and scan.stamp != self._scanned:
            self._scanned = scan.stamp
            facade.publish_scan(scan)
        if drivers.tags and (view := drivers.tags.view()) and view.stamp != self._pictured:
            self._pictured = view.stamp
            if view.image is not None and (model := drivers.tags.model()):
                facade.publish_frame(Frame(view.stamp, view.image), model)
