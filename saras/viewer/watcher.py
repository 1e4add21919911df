"""`--view` and `--record`: one report of a run, for the browser, for a file, or for both."""

import math
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from saras.files import InputError
from saras.missions.results import Result
from saras.missions.run import Run
from saras.missions.runner import Observer
from saras.viewer.recording.writer import Recorder
from saras.viewer.report.messages import Body, Message
from saras.viewer.report.run import RunReport
from saras.viewer.web.address import Address
from saras.viewer.web.feed import Feed
from saras.viewer.web.remote import Remote
from saras.viewer.web.server import Server


@dataclass(frozen=True)
class Viewing:
    address: Address = field(default_factory=Address)
    speed: float = 1.0
    paused: bool = False

    @classmethod
    def asked_for(
        cls, view: bool, listen: str | None, speed: float | None, paused: bool
    ) -> "Viewing | None":
        if not view:
            if listen or paused or speed is not None:
                raise InputError("--listen, --speed and --paused need --view")
            return None
        if speed is not None and not math.isfinite(speed):
            raise InputError("expected a number; 0 is as fast as can be", f"--speed {speed}")
        return cls(Address.parse(listen), 1.0 if speed is None else speed, paused)


class Watcher(Observer):
    """Serves the page, records the run, or both. Use it in a `with`.

    Put it last among the observers: it starts the file afresh, and it is where a run waits.
    """

    def __init__(self, viewing: Viewing | None, record: Path | None) -> None:
        self._viewing, self._record = viewing, record
        self.server: Server | None = None
        self._remote: Remote | None = None
        self._recorder: Recorder | None = None
        self._feed = Feed()
        self._ran_its_course = False

    def __enter__(self) -> "Watcher":
        return self

    def started(self, run: Run) -> None:
        self._report = RunReport(run)
        if viewing := self._viewing:
            self._remote = Remote(run, viewing.speed, viewing.paused, self._announce)
            self.server = Server(viewing.address, self._feed, self._remote.obey)
        if self._record:
            self._recorder = Recorder(self._record, run.spec.seed, run.mission.sources)
        self._publish(self._report.opening())
        if self.server:
            print(f"Watch at {self.server.url}", flush=True)
        self._wait()

    def ticked(self, run: Run) -> None:
        self._publish(self._report.tick())
        self._wait()

    def finished(self, run: Run, result: Result) -> None:
        self._publish(self._report.closing(result))
        self._ran_its_course = not result.interrupted
        self._stop_recording()

    def __exit__(self, *_: object) -> None:
        """Someone at a terminal may want to look at the end, so the page stays until Ctrl-C."""
        self._stop_recording()
        if self.server:
            if self._ran_its_course and sys.stdout.isatty():
                self.server.stay_until_interrupted()
            self.server.close()

    def _wait(self) -> None:
        report = self._report
        if self._remote:
            self._remote.govern(report.entered, lambda: self._publish(report.world()))

    def _publish(self, report: Iterable[Message]) -> None:
        messages = list(report)
        if self.server:
            self._feed.publish(messages)
        if self._recorder:
            self._recorder.publish(messages)

    def _announce(self, controls: Body) -> None:
        self._feed.publish([Message.of(self._report.time, "/controls", controls)])

    def _stop_recording(self) -> None:
        if self._recorder:
            self._recorder.close()
            self._recorder = None
