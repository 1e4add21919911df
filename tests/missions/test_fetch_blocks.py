import pytest

from saras.files import InputError
from saras.geometry import ORIGIN
from saras.missions.results import RunSpec
from saras.missions.runner import run_mission
from saras.testing import Script

BLOCK = {"block": 0, "place": ORIGIN, "height": 0.025}


@pytest.fixture
def fetch(trial):
    """The mission with one block to find. `block_known` answers in the order that it is asked."""

    def run(known, **scripts):
        scripts = {
            "search_for_blocks": "success failure",
            "tread_to": "success",
            "block_known": Script(known, **BLOCK),
            "pick_spot": Script("success", goal=ORIGIN),
        } | scripts
        fetching = trial("fetch_blocks", replace=scripts, others="success")
        fetching.run()
        return fetching

    return run


def test_a_block_is_gripped_carried_and_put_down_with_the_arm_stowed_between(fetch):
    fetching = fetch("success failure success")
    fetching.assert_order(
        "servo_to", "reach_to", "close_gripper", "stow_arm", "tread_to", "open_gripper", "stow_arm"
    )
    states = "initializing searching picking_up carrying_home searching returning_home"
    fetching.assert_states(*states.split(), "blocks_fetched")


def test_a_miss_is_followed_by_the_other_grip(fetch):
    fetching = fetch("success success failure success", close_gripper="failure success")
    fetching.assert_order("close_gripper", "open_gripper", "stow_arm", "close_gripper")
    assert fetching["grip"] == "side"
    fetching.assert_outcome("blocks_fetched")


def test_a_block_that_defeats_four_attempts_is_left_and_owned_up_to(fetch):
    fetching = fetch("success", close_gripper="failure")
    assert fetching.events("close_gripper") == ["failure"] * 4
    fetching.assert_never_ran("put_down")
    fetching.assert_outcome("blocks_left")


def test_finding_nothing_is_a_failure(fetch):
    fetch("failure", search_for_blocks="failure").assert_outcome("no_blocks")


def test_a_home_with_no_room_ends_the_mission(fetch):
    fetching = fetch("success", pick_spot=Script("failure", "no room"))
    fetching.assert_outcome("critical_failure", "no room")


def test_three_blocks_are_fetched_on_the_saved_map_with_both_grips():
    result = run_mission(RunSpec("fetch_blocks", camera="geometric", time_limit=600))
    assert result.success, result.verdict
    measures = result.verdict.measures
    assert (measures["grips_from_above"], measures["grips_from_the_side"]) == (2, 1)


@pytest.mark.parametrize(("leaf", "safe"), [("go_to", False), ("tread_to", True)])
def test_only_treading_spares_a_block_just_round_a_blind_corner(tmp_path, leaf, safe):
    maze = "o---o---o\n  |       |\n  o   o   o\n  |   |   |\n  o---o---o"
    world = tmp_path / "world.yaml"
    world.write_text(f"maze: |\n  {maze}\nseeker: [0.31, 0.31, 1.57]\nblocks: [[0.8, 0.62, 0]]")
    mission = tmp_path / "mission.yaml"
    mission.write_text(  # a robot keeps a record of blocks only if some leaf asks about them
        "robot: fetcher\ninclude: [fetching]\n"
        "tree:\n  sequence:\n  - force_success: {child: block_known}\n  - wait: 0.3\n"
        f"  - {leaf}: {{goal: [0.93, 0.25]}}"
    )
    result = run_mission(RunSpec(str(mission), str(world), camera="geometric", time_limit=100))
    assert (result.success, not result.verdict.contacts) == (safe, safe)


def test_the_referee_counts_only_blocks_that_lie_by_home(tmp_path):
    (tmp_path / "idle.yaml").write_text("referee: fetch_blocks\nworld: block_maze\ntree: {wait: 1}")
    result = run_mission(RunSpec(str(tmp_path / "idle.yaml"), camera="geometric"))
    assert result.claimed
    assert (result.success, result.verdict.reason[:13]) == (False, "0 of 3 blocks")


def test_a_robot_without_an_arm_is_refused():
    with pytest.raises(InputError, match="this robot has none"):
        run_mission(RunSpec("fetch_blocks", robot="default", camera="geometric"))
