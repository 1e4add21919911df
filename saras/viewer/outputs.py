"""What a run leaves behind. A file is tried before the robot moves, and written after it stops."""

import json
import os
import sys
from pathlib import Path

from saras.files import InputError
from saras.files.writing import check_writable, writing
from saras.missions.results import Result
from saras.missions.run import Run
from saras.missions.runner import Observer


class _OutputFile(Observer):
    def __init__(self, path: Path) -> None:
        self.path = path

    def started(self, run: Run) -> None:
        check_writable(self.path)

    def finished(self, run: Run, result: Result) -> None:
        try:
            with writing(self.path):
                self.write(run)
        except InputError as error:
            print(error, file=sys.stderr)  # not raised, since the run's result still matters

    def write(self, run: Run) -> None:
        raise NotImplementedError


class TruthFile(_OutputFile):
    def started(self, run: Run) -> None:
        if run.simulation is None:
            raise InputError("--truth needs a simulated world, and this run has none")
        super().started(run)

    def write(self, run: Run) -> None:
        assert run.simulation
        run.simulation.referee.write_truth(self.path)


class PlotFile(_OutputFile):
    def started(self, run: Run) -> None:
        if not run.seekers:
            raise InputError("--plot draws a robot's map, and this mission uses no robot")
        super().started(run)

    def write(self, run: Run) -> None:
        from saras.viewer.plot import write_plot  # matplotlib is slow to import

        write_plot(run, self.path)


class JsonReport(Observer):
    """Keeps standard output for the result. All else, even if C prints it, goes to error."""

    def __enter__(self) -> "JsonReport":
        sys.stdout.flush()
        self._result: Result | None = None
        self._stream, sys.stdout = sys.stdout, sys.stderr
        self._descriptor = os.dup(1)
        os.dup2(2, 1)
        return self

    def finished(self, run: Run, result: Result) -> None:
        self._result = result

    def __exit__(self, *_: object) -> None:
        sys.stdout = self._stream
        sys.stdout.flush()
        os.dup2(self._descriptor, 1)
        os.close(self._descriptor)
        if self._result:
            sys.stderr.write(self._result.error)
            print(json.dumps(self._result.as_json()))
