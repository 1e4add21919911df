"""What viewing and recording add to a rendered rescue, run as fast as it can go.

Two runs of the same seed differ by more than that on a busy machine, so each run's own CPU time is
split: the watcher's calls and every other thread, against the rest of the main thread. The browser
is played by another process, which reads the whole feed.
"""

import contextlib
import io
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the command

from benchmarks.support import print_table
from saras.missions.results import RunSpec
from saras.missions.runner import Observer, run_mission
from saras.viewer.watcher import Viewing, Watcher

WORLD = "carried_off"
READ_THE_FEED = """
import http.client, sys
server = http.client.HTTPConnection(sys.argv[1])
server.request("GET", "/feed")
assert b'"/result"' in server.getresponse().read()
"""


class Timed(Observer):
    """Stands before a watcher, and adds up the CPU time of its calls."""

    def __init__(self, watcher):
        self.watcher, self.browser, self.spent = watcher, None, 0.0

    def started(self, run):
        self._time(self.watcher.started, run)
        if server := self.watcher.server:
            command = [sys.executable, "-c", READ_THE_FEED, str(server.address)]
            self.browser = subprocess.Popen(command)

    def ticked(self, run):
        self._time(self.watcher.ticked, run)

    def finished(self, run, result):
        self._time(self.watcher.finished, run, result)

    def _time(self, method, *arguments):
        began = time.thread_time()
        method(*arguments)
        self.spent += time.thread_time() - began


def measure(view, record, time_limit=None):
    timed = Timed(Watcher(Viewing(speed=0) if view else None, record))
    process, thread = time.process_time(), time.thread_time()
    with contextlib.redirect_stdout(io.StringIO()), timed.watcher:
        result = run_mission(RunSpec("rescue", WORLD, time_limit=time_limit), [timed])
    own = time.thread_time() - thread - timed.spent
    added = time.process_time() - process - own
    assert (result.success or time_limit) and not (timed.browser and timed.browser.wait())
    size = f"{record.stat().st_size / result.sim_time * 60 / 1e6:.2f}" if record else ""
    costs = (f"{1000 * spent / result.sim_time:.1f}" for spent in (own, added))
    return *costs, f"{100 * added / own:.1f} %", size


def rows(file):
    measure(True, file, time_limit=45)  # compiles and loads
    yield "--view", *measure(True, None)
    yield "--record", *measure(False, file)
    yield "both", *measure(True, file)


if __name__ == "__main__":
    print(f"The rescue in {WORLD}: CPU milliseconds for each simulated second\n")
    with TemporaryDirectory() as folder:
        header = ("", "the run", "added", "share", "MB a minute")
        print_table(header, rows(Path(folder, "run.mcap")))
