import numpy as np
import pytest

from saras.drivers.sim.exploring import ReachableFloor
from saras.files import InputError
from saras.geometry import ORIGIN
from saras.missions.batch.plan import Plan
from saras.missions.batch.records import Trial
from saras.missions.batch.trials import Performer
from saras.missions.results import RunSpec
from saras.missions.runner import run_mission
from saras.missions.world_source import open_world
from saras.navigation.maps import read_map
from saras.testing import Script


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def simulated(mission, world, **options):
    return run_mission(RunSpec(mission, world, camera="geometric", time_limit=200, **options))


def mission_file(tmp_path, text):
    (tmp_path / "mission.yaml").write_text(text)
    return "mission.yaml"


def test_explore_visits_every_frontier_then_saves_and_returns(trial):
    scripts = {
        "pick_frontier": Script("success success failure", goal=ORIGIN),
        "save_map": Script("success", saved="map-2.yaml"),
    }
    explore = trial("explore", replace=scripts, others="success")
    explore.run()
    explore.assert_order("check_map_file", "go_to", "go_to", "save_map", "go_home")
    explore.assert_outcome("explored", "map-2.yaml holds the map")


def test_explore_returns_even_if_the_map_cannot_be_saved(trial):
    scripts = {"pick_frontier": "failure", "save_map": Script("failure", "the disk is full")}
    explore = trial("explore", replace=scripts, others="success")
    explore.run()
    explore.assert_order("save_map", "go_home")
    explore.assert_outcome("map_not_saved", "the disk is full")


def test_a_map_that_explore_saved_spares_the_next_run_the_journey():
    first = simulated("explore", "maze:3x3,blind=0")
    again = simulated("explore", "maze:3x3,blind=0", saved_map="map.yaml")
    assert first.success, first.verdict
    assert again.success, again.verdict
    assert again.sim_time < 2 < first.sim_time
    assert "map-2.yaml" in again.reason


def test_floor_in_the_lee_of_a_wall_is_mapped_from_close_by():
    result = simulated("explore", "maze:4x3,blind=0", seed=7)
    assert result.success, result.verdict


def test_a_batch_keeps_no_map(tmp_path):
    plan = Plan.checked(RunSpec("explore", camera="geometric"), ["arena"], [0])
    assert Performer(plan.spec, plan.fingerprint, is_remote=False)(Trial("arena", 0)).success
    assert not list(tmp_path.iterdir())


def test_a_saved_map_that_is_missing_is_bad_input():
    with pytest.raises(InputError, match="no such file"):
        simulated("explore", "arena", saved_map="absent.yaml")


@pytest.mark.parametrize(
    ("tree", "fault"),
    [("be_ready", "no map was saved"), ("{sequence: [wait: 1, save_map]}", "the saved map shows")],
)
def test_the_referee_refuses_a_map_that_is_absent_or_partial(tmp_path, tree, fault):
    text = f"referee: explore\ninclude: [exploring]\ntree: {tree}"
    result = simulated(mission_file(tmp_path, text), "long_way")
    assert result.claimed
    assert not result.success
    assert fault in result.verdict.reason


def test_floor_that_is_walled_off_does_not_count_and_a_false_wall_does():
    world = open_world("walled_in", 0)
    reachable = ReachableFloor(world.floor, world.home, 0.1, ())
    assert world.blind[0].distances_to(reachable.points).min() > 0.15
    world = open_world("block_maze", 0)
    reachable, grid = ReachableFloor(world.floor, world.home, 0.1, ()), read_map(world.saved_map)
    assert reachable.share_on(grid) > 0.99
    grid.log_odds[:] = np.abs(grid.log_odds)
    assert reachable.share_on(grid) < 0.3


def test_laps_drives_four_sides_a_lap_and_gives_up_on_a_blocked_one(trial):
    laps = trial("laps", others="success", replace={"drive_side": "success"}, settings=["laps=2"])
    laps.run()
    assert laps.events("drive_side") == ["success"] * 8
    laps.assert_outcome("laps_driven")
    scripts = {"be_ready": "success", "go_to": "success"}
    blocked = trial("laps", replace={**scripts, "go_straight_to": Script("failure", "blocked")})
    blocked.run()
    blocked.assert_outcome("failure", "blocked")


def test_a_lap_ends_where_it_began():
    result = simulated("laps", None, settings=("laps=1", "side=50 cm"))
    assert result.success, result.verdict
    assert result.verdict.measures["strayed_cm"] < 3


def test_the_referee_refuses_a_robot_that_only_stays_at_the_start(tmp_path):
    result = simulated(mission_file(tmp_path, "referee: laps\ntree: {turn: 30 deg}"), "arena")
    assert not result.success
    assert "drove 0 laps, not 4" in result.verdict.reason
    assert "degrees off" in result.verdict.reason
