"""Programs written against the first release, which use nothing but what is public."""

import json
import re
import subprocess
import sys
from http.client import HTTPConnection

import pytest

import saras
from saras import Pose, Status, Uses
from saras.capabilities import Health, Mark, Sensors, Team
from saras.testing import mock

SURVEY = {"mission": "mission.yaml", "plugins": ["leaves.py"], "camera": "geometric"}
STATES = ["looking", "walking", "surveyed"]


class Notes(saras.Observer):
    def started(self, run):
        self.mission, self.poses, self.changes = run.mission.name, [], []

    def ticked(self, run):
        (member,) = run.members
        self.poses.append(member.pose)
        self.changes += [(one.node.kind, one.node.name, one.event) for one in member.tree.changes]

    def finished(self, run, result):
        self.end = run.members[0].name, run.members[0].status, result.outcome


def test_a_mission_in_the_simulator(v1):
    notes = Notes()
    result = saras.run(**SURVEY, seed=1, observers=[notes], record="new.mcap")

    assert (result.success, list(result.states)) == (True, STATES)
    assert (notes.mission, notes.end) == ("survey", ("seeker", Status.SUCCESS, "surveyed"))
    assert notes.changes.count(("turn", "swivel", "success")) == 2
    assert max(pose.x for pose in notes.poses) == pytest.approx(0.61 - 0.22, abs=0.06)
    verdict = result.verdict
    assert verdict.success and verdict.reason and verdict.least_clearance > 0
    assert not (verdict.contacts or verdict.distances or verdict.measures)
    report = result.as_json()
    assert report.keys() >= {"mission", "world", "seed", "success", "outcome", "reason", "states"}
    assert report["sim_time"] > 0
    assert report["referee"].keys() >= {"success", "reason", "contacts", "least_clearance"}
    assert (v1 / "new.mcap").stat().st_size


def test_the_same_mission_on_a_back_end_of_ones_own(v1):
    notes = Notes()
    result = saras.run(**SURVEY, robot=v1 / "cart.yaml", observers=[notes], settings=["gap=0.3"])

    assert (result.success, list(result.states), result.verdict) == (True, STATES, None)
    assert max(pose.x for pose in notes.poses) == pytest.approx(1 + 0.6 - 0.3, abs=0.06)


def test_the_same_mission_against_mocks(v1, trial, leaf_trial):
    run = trial("mission.yaml", plugins=["leaves.py"], replace={"swivel": "failure"}, others=True)
    run.run()
    run.assert_outcome("gave_up")
    run.assert_never_ran("approach_wall")

    senses = mock(Sensors), mock("Navigator"), mock(Health, working=False)
    leaf = leaf_trial("approach_wall", *senses, plugins=["leaves.py"])
    assert (leaf.tick(), leaf.reason) == (Status.FAILURE, "the lidar is silent")


class Log:
    def __init__(self):
        self.met = set()

    def marks(self):
        yield Mark("meeting", [Pose(0, 2.5)])


@saras.action
def greet(team: Uses[Team], sensors: Uses[Sensors], log: Uses[Log]):
    team.post("mood", "glad")
    for _ in range(5):
        team.send("speed", 0.5)
        yield
    for mate in team.mates:
        assert team.received("speed") == [(mate.number, 0.5)]
        log.met.add((mate.name, mate.role, mate.pose.x > 0, mate.posts["mood"]))
    return sensors.grid().free.any() and sensors.view().usable


def test_a_team_with_a_capability_of_ones_own(v1):
    (v1 / "greet.yaml").write_text("tree: greet")
    log, options = Log(), {"world": "map_world.yaml", "camera": "geometric"}
    result = saras.run("greet.yaml", **options, plugins=[greet], capabilities=[log])

    assert result.success, result.error
    assert log.met == {("scout0", "scout", False, "glad"), ("chief", "leader", True, "glad")}


def test_the_viewers_routes(v1):
    (v1 / "idle.yaml").write_text("tree: {wait: 1 s}")
    command = [sys.executable, "-m", "saras", "run", "idle.yaml", "--view", "--paused"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            pattern = re.compile(r"http://(\S+)/#token=(\S+)")
            address, token = next(filter(None, map(pattern.search, process.stdout))).groups()

            def ask(method, path, **order):
                connection = HTTPConnection(address, timeout=60)
                body = json.dumps(order) if order else None
                connection.request(method, path, body, {"Authorization": f"Bearer {token}"})
                return connection.getresponse()

            assert b"<html" in ask("GET", "/").read()
            feed = ask("GET", "/feed")
            for order in (
                {"do": "pause"},
                {"do": "speed", "speed": 0},
                {"do": "breakpoint", "member": "seeker", "node": 1, "on": False},
                {"do": "step"},
                {"do": "resume"},
            ):
                assert ask("POST", "/control", **order).status == 204
            events = re.findall(r"^data: (.+)", feed.read().decode(), re.MULTILINE)
            assert process.wait(60) == 0
        finally:
            process.kill()
    latest = {topic: body for event in events for _, topic, body in json.loads(event)}
    assert (latest["/run"]["mission"], latest["/result"]["outcome"]) == ("idle", "success")
