"""Listens to a robot for a while, and says what would keep a mission from running on it.

It sends the wheels nothing.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median
from typing import Any

import numpy as np

from saras.capabilities.health import STALE
from saras.drivers.live.backend import LiveBackend
from saras.drivers.live.inlet import LATEST
from saras.drivers.live.remote import RemoteRobot
from saras.missions.backends import open_live
from saras.missions.robot_file import RobotFile
from saras.missions.seeker import LEAST_RETURNS
from saras.perception.detector import is_usable

POLL = 0.005  # seconds, so rates beyond 200 Hz are not told apart
HEARTBEAT = 0.05
SLOWEST = {"odometry": 10.0, "lidar": 4.0, "camera": 3.0}  # Hz; the tow needs a steady sight
RATE_SLACK = 0.9


@dataclass
class Finding:
    """One input or output. A `fault` would spoil a mission, and a `note` would not."""

    part: str
    source: str = ""
    rate: float | None = None
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        rate = "" if self.rate is None else f"{self.rate:.1f} Hz"
        columns = f"{'FAULT' if self.faults else 'ok':6}{self.part:10}{self.source:22} {rate:>8}"
        return f"{columns}  {'; '.join(self.faults + self.notes)}".rstrip()


@dataclass
class _Trace:
    stamps: list[float] = field(default_factory=list)
    ages: list[float] = field(default_factory=list)
    latest: Any = None

    def note(self, reading: Any, now: float) -> None:
        if reading is not None and (self.latest is None or reading.stamp != self.latest.stamp):
            if self.latest is not None:  # the first may have been waiting for long
                self.stamps.append(reading.stamp)
                self.ages.append(now - reading.stamp)
            self.latest = reading


def examine(robot: RobotFile, seconds: float, ros_args: Sequence[str] = ()) -> list[Finding]:
    with closing(open_live(robot, ros_args, "saras_doctor")) as backend:
        traces = _listen(backend, seconds)
        findings = {part: _timing(part, trace, backend.now()) for part, trace in traces.items()}
        if scan := traces.get("lidar", _Trace()).latest:
            findings["lidar"].faults += _scan_faults(scan.points, robot.body.radius)
        if picture := traces.get("camera", _Trace()).latest:
            _check_camera(findings["camera"], picture.image, backend)
        if isinstance(backend.hardware, RemoteRobot):
            _ask_the_middleware(findings, backend.hardware)
        for number, (channel, link) in enumerate(zip(backend.channels, backend.links, strict=True)):
            finding = findings[f"blind{number}"]
            finding.source = str(channel.address)
            if cause := "it obeys another Seeker" if link.taken else channel.fault:
                finding.faults = [cause]
    return list(findings.values())


def _listen(backend: LiveBackend, seconds: float) -> dict[str, _Trace]:
    drivers, hardware = backend.drivers, backend.hardware
    readers: dict[str, Any] = {"odometry": drivers.base.odometry}
    if drivers.lidar:
        readers["lidar"] = drivers.lidar.scan
    if isinstance(hardware, RemoteRobot) and hardware.camera:
        readers["camera"] = hardware.camera.frame
    elif drivers.tags:
        readers["camera"] = drivers.tags.view
    readers |= {f"blind{number}": link.report for number, link in enumerate(backend.links)}
    traces = {part: _Trace() for part in readers}
    began = beat = backend.now()
    while backend.now() < began + seconds:
        if backend.now() >= beat:
            beat = backend.now() + HEARTBEAT
            for link in backend.links:
                link.exchange()
        for part, read in readers.items():
            traces[part].note(read(), backend.now())
        backend.wait_until(backend.now() + POLL)
    return traces


def _timing(part: str, trace: _Trace, now: float) -> Finding:
    finding, stamps = Finding(part, rate=0.0), trace.stamps
    if len(stamps) < 2 or stamps[-1] <= stamps[0]:
        finding.faults.append("nothing new arrives" if trace.latest else "nothing arrives")
        return finding
    finding.rate = (len(stamps) - 1) / (stamps[-1] - stamps[0])
    gap, age = max(b - a for a, b in pairwise([*stamps, now])), median(trace.ages)
    if finding.rate < RATE_SLACK * SLOWEST.get(part, 0.0):
        finding.faults.append(f"too slow: it needs {SLOWEST[part]:g} Hz")
    elif abs(age) > STALE:
        finding.faults.append(f"its readings are {age:.1f} s old when they arrive")
    elif gap > STALE:
        finding.faults.append(f"it fell silent for {gap:.1f} s")
    return finding


def _scan_faults(points: Any, radius: float) -> Iterator[str]:
    if len(points) < LEAST_RETURNS:
        yield f"only {len(points)} rays bring a return within its range"
    if inside := int(np.sum(np.hypot(points[:, 0], points[:, 1]) < radius)):
        yield f"{inside} returns lie inside the robot: check lidar.mount, or raise lidar.range_min"


def _check_camera(finding: Finding, image: Any, backend: LiveBackend) -> None:
    tags = backend.drivers.tags
    if image is None or tags is None:
        return
    if not is_usable(image):
        finding.faults.append("the picture is dark or dazzled")
    if cause := (model := tags.model()) and model.mismatch(image):
        finding.faults.append(cause)
    elif view := tags.view():
        ids = ", ".join(str(tag.id) for tag in view.detections)
        finding.notes.append(f"it sees tags {ids}" if ids else "no tag is in view")


def _ask_the_middleware(findings: dict[str, Finding], robot: RemoteRobot) -> None:
    faults = robot.faults()
    findings["wheels"] = Finding("wheels", robot.wheels.name)
    for part, finding in findings.items():
        if inlet := getattr(robot.inlets, part, None):
            finding.source = inlet.name
            if abs(inlet.clock_offset) > LATEST:
                finding.notes.append(
                    f"its clock is {-inlet.clock_offset:+.1f} s off, and allowed for"
                )
        if part in faults:
            finding.faults = [faults[part], *(finding.faults if finding.rate else ())]
    if robot.camera and robot.camera.frame() and not robot.camera.calibration():
        cause = faults.get("lens", "it has no calibration")
        findings["camera"].notes.append(f"{cause}, so camera.field_of_view stands in")
