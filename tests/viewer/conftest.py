import json
import textwrap
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

import pytest

from saras.missions.results import RunSpec
from saras.missions.runner import Observer, run_mission
from saras.viewer.recording.reader import read_recording
from saras.viewer.watcher import Viewing, Watcher

PATIENCE = 120  # seconds, for a machine that is very busy


@pytest.fixture
def mission(tmp_path):
    """Makes the spec of a mission from its text, and from that of a plugin."""

    def write(text, plugin=None, **options):
        path, leaves = tmp_path / "errand.yaml", tmp_path / "leaves.py"
        path.write_text("format: 1\n" + textwrap.dedent(text))
        leaves.write_text("from saras.trees import *\n" + textwrap.dedent(plugin or ""))
        return RunSpec(str(path), plugins=(str(leaves),) if plugin else (), **options)

    return write


class Recorded:
    def __init__(self, spec, path):
        with Watcher(None, path) as watcher:
            self.result = run_mission(spec, [watcher])
        self.path, self.messages = path, read_recording(path).messages

    def said(self, topic):
        return [(one.time, json.loads(one.text)) for one in self.messages if one.topic == topic]

    def state(self, topic, time=float("inf")):
        bodies = (body for when, body in self.said(topic) if when <= time)
        return {key: value for body in bodies for key, value in body.items()}

    def nodes(self, time=float("inf")):
        """What each node that has run is doing, by its name."""
        names = [node["name"] for node in self.state("/run")["trees"][0]["nodes"]]
        return {names[int(n)]: entry for n, entry in self.state("/seeker/nodes", time).items()}


@pytest.fixture
def record(tmp_path):
    return lambda spec: Recorded(spec, tmp_path / "run.mcap")


@pytest.fixture(scope="session")
def recorded_rescue(tmp_path_factory):
    return Recorded(RunSpec("rescue", "next_door"), tmp_path_factory.mktemp("rescue") / "run.mcap")


class Live(Observer):
    """A viewed run in a thread of its own, and a client of its server."""

    def __init__(self, spec, viewing, observers):
        self.ticks, self.run, self._stopping = 0, None, threading.Event()
        self.watcher = Watcher(viewing, None)
        self._ending = ThreadPoolExecutor(1).submit(self._run, spec, observers)
        self.until(lambda: self.watcher.server or (self._ending.done() and self.result()))
        self.server = self.watcher.server

    def _run(self, spec, observers):
        with self.watcher:
            return run_mission(spec, [*observers, self, self.watcher])

    def started(self, run):
        self.run = run

    def ticked(self, run):
        self.ticks += 1
        if self._stopping.is_set():
            raise KeyboardInterrupt

    def result(self):
        return self._ending.result(PATIENCE)

    def stop(self):
        self._stopping.set()
        self.server.obey(b'{"do": "resume"}')
        self.result()

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.01)

    def latest(self, topic):
        said = [one for one in self.server.feed.since(0)[0] if one.topic == topic]
        return json.loads(said[-1].text) if said else {}

    def request(self, method, path, body=None, **headers):
        connection = HTTPConnection(str(self.server.address), timeout=PATIENCE)
        connection.request(method, path, body, headers)
        return connection.getresponse()

    def command(self, do, **fields):
        body, token = json.dumps({"do": do, **fields}), f"Bearer {self.server.token}"
        with self.request("POST", "/control", body, Authorization=token) as reply:
            return reply.status


@pytest.fixture
def live():
    runs = []

    def start(spec, observers=(), speed=0, paused=True):
        runs.append(Live(spec, Viewing(speed=speed, paused=paused), observers))
        return runs[-1]

    yield start
    for run in runs:
        run.stop()
