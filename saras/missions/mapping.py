"""Wiring a recording to SLAM."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from saras.drivers.logs.reader import read_log
from saras.drivers.logs.recording import Recording
from saras.files import InputError
from saras.geometry import ORIGIN, Pose
from saras.navigation.maps import read_map
from saras.navigation.slam import SlamSettings
from saras.navigation.slam.survey import Survey, Surveyor
from saras.units import ANGLE, LENGTH


@dataclass(frozen=True)
class Mapping:
    """A log, and how to place its scans. A new map has the odometry's frame, unless told."""

    log: Path
    saved_map: Path | None = None
    start: Pose | None = None
    odometry: bool = True
    loops: bool = True
    settings: SlamSettings = SlamSettings()  # noqa: RUF009
    scan_topic: str | None = None
    odometry_topic: str | None = None
    seed: int = 0

    @cached_property
    def recording(self) -> Recording:
        return read_log(self.log, scan_topic=self.scan_topic, odometry_topic=self.odometry_topic)

    def survey(self, progress: Callable[[], object] = lambda: None) -> Survey:
        """`progress` is called once a scan."""
        scans = self.recording.scans
        odometry = self.recording.odometry if self.odometry else [None] * len(scans)
        surveyor = Surveyor(scans, odometry, self.settings, self.seed, progress)
        if self.saved_map:
            return surveyor.localise(read_map(self.saved_map), self.start)
        start = self.start or odometry[0] or ORIGIN
        return surveyor.map(start) if self.loops else surveyor.map_as_on_a_mission(start)


def parse_pose(written: str) -> Pose:
    """From text such as "1.5,-2,90deg"."""
    parts = written.split(",")
    if len(parts) != 3:
        raise InputError(f"--start: expected X,Y,THETA, such as 1.5,-2,90deg, not '{written}'")
    try:
        return Pose(LENGTH.parse(parts[0]), LENGTH.parse(parts[1]), ANGLE.parse(parts[2]))
    except ValueError as error:
        raise InputError(f"--start: {error}") from None
