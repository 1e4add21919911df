"""swarm_explore: its tree against mocks, and then whole runs in small worlds."""

import math
from contextlib import closing

import numpy as np
import pytest

from saras.drivers.robot import CameraSpec
from saras.drivers.sim.covering import first_seen
from saras.geometry import Mount, Pose
from saras.missions.judges import verdict_on
from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.missions.runner import Observer, run_mission
from saras.navigation.grid import Grid
from saras.navigation.maps import read_map, write_map
from saras.testing import Script
from saras.trees import Status

PLACE = Pose(1, 2)
TRAP = """
cell: 1.5
maze: |
  o---o---o---o---o---o
  |                   |
  o   o---o---o---o   o
  |               |   |
  o   o---o---o---o   o
  |                   |
  o---o---o---o---o---o
team:
  - {name: leader, start: [0.75, 2.25, 0]}
  - {name: trooper0, start: [5, 2.25, 0]}
  - {name: trooper1, start: [0.75, 0.75, 0]}
"""


@pytest.fixture
def mocked(trial):
    def make(role, frontiers="success failure", **scripts):
        usual = {
            "take_frontier": Script(frontiers, frontier=PLACE, goal=PLACE),
            "list_unreachable": Script("success", unreachable=[]),
            "save_map": Script("success", saved="map.yaml"),
            "follow_field": "running",
        }
        values = {"role": role}
        return trial("swarm_explore", replace=usual | scripts, others="success", values=values)

    return make


def test_the_leader_drops_a_frontier_once_seen_and_saves_the_map_when_none_is_left(mocked):
    run = mocked("leader", go_watching="running", frontier_open="success*3 failure")
    assert run.run() is Status.SUCCESS
    run.assert_halted("go_watching")
    run.assert_never_ran("blacklist", "follow_field")
    run.assert_outcome("explored", reason="map.yaml holds the merged map")


@pytest.mark.parametrize(("going", "attempts"), [("success", 1), ("failure", 3)])
def test_the_leader_blacklists_what_it_reached_or_could_not_reach(mocked, going, attempts):
    unreachable = Script("success", unreachable=[PLACE, PLACE])
    run = mocked("leader", go_watching=going, list_unreachable=unreachable)
    run.run()
    assert run.events("go_watching") == [going] * attempts
    assert run.events("blacklist") == ["success"] * 3


def test_a_leader_that_is_cut_off_from_every_frontier_looks_around_before_it_gives_up(mocked):
    unreachable = Script("success", unreachable=[PLACE])
    run = mocked("leader", "failure success failure", list_unreachable=unreachable)
    run.run()
    run.assert_order("take_frontier", "look_around", "go_watching", "look_around", "save_map")


def test_a_trooper_spreads_out_blacklists_where_it_sticks_and_ends_with_the_leader(mocked):
    run = mocked("trooper", follow_field="running*12 failure running", **{"leader done": "failure"})
    run.run(until="clear_blacklist")
    run.assert_order("follow_field", "take_frontier", "follow_field", "blacklist", "stand_by")
    run.script("leader done", "success")
    assert run.tick() is Status.SUCCESS
    run.assert_states("spreading_out", "exploring_map", "explored")
    run.assert_never_ran("go_watching", "save_map")


def test_a_trooper_that_hears_no_leader_waits_and_then_leads(mocked):
    run = mocked("trooper", posted="failure")
    run.run(until="take_frontier")
    assert run.clock.now() > 20
    assert run.run() is Status.SUCCESS
    run.assert_order("go_watching", "save_map")


@pytest.mark.parametrize(
    ("leaf", "outcome"), [("save_map", "map_not_saved"), ("take_picture", "pictures_not_saved")]
)
def test_a_file_that_cannot_be_written_fails_the_mission(mocked, leaf, outcome):
    run = mocked("leader", **{leaf: Script("failure", reason="the disk is full")})
    assert run.run() is Status.FAILURE
    run.assert_outcome(outcome, reason="the disk is full")


@pytest.fixture
def spec(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def written(world=TRAP, camera="geometric"):
        (tmp_path / "world.yaml").write_text(world)
        return RunSpec("swarm_explore", "world.yaml", camera=camera, time_limit=90)

    return written


class Sticking(Observer):
    """Notes which robots' fields have led nowhere."""

    def __init__(self):
        self.names = set()

    def ticked(self, run):
        for member in run.members:
            if ("follow_field", "failure") in ((n.kind, what) for n, what in member.tree.changes):
                self.names.add(member.name)


def test_the_leader_finishes_with_one_trooper_trapped_and_the_other_lost(spec):
    sticking = Sticking()
    result = run_mission(spec(TRAP + "events: [{at: 2, do: disable}]"), [sticking])
    assert result.success, result.verdict.reason
    assert sticking.names == {"trooper0"}
    assert read_map("map.yaml").free.sum() * 0.01 > 28


def test_a_lone_drone_writes_its_pictures_and_knows_its_pose_only_roughly(spec, tmp_path):
    room = "cell: 2\nmaze: |\n  o---o---o\n  |       |\n  o---o---o\nseeker: [0.5, 1, 0]"
    errors = []

    class Erring(Observer):
        def ticked(self, run):
            errors.append(
                run.seekers[0].localiser.pose.distance_to(run.simulation.scene.solids[0].pose)
            )

    assert run_mission(spec(room, "rendered"), [Erring()]).success
    assert len(list(tmp_path.glob("pictures/seeker_*deg.png"))) >= 3
    assert 0.005 < max(errors) < 0.1


def test_the_referee_does_not_believe_a_map_of_what_no_camera_saw(spec):
    with closing(Run(spec())) as run:
        everywhere = Grid(np.full((50, 80), -1, np.float32), 0.1)
        write_map(everywhere, run.files.claim("map.yaml"))
        verdict = verdict_on(run, run.simulation)
    assert not verdict.success
    assert verdict.measures["mapped_percent"] == 100
    assert 5 < verdict.measures["covered_percent"] < 40


def test_a_camera_covers_what_is_in_its_wedge_and_range_and_not_behind_a_wall():
    camera = CameraSpec(mount=Mount(), field_of_view=math.radians(60), range=3)
    track = np.array([(0, 0, 0, 0), (0.1, 0, 0, math.pi), (0.2, 0, 0, math.pi / 2)])
    places = np.array([(2, 1), (0, 2), (2, 1.3), (3.1, 0.1), (2, -0.6), (-1, 0)], float)
    seen = first_seen(places, [track], camera, np.array([(1, -0.1, 1, -2.0)]))
    assert seen.tolist() == [0, 0.2, *[math.inf] * 4]
