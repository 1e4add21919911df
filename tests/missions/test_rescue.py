"""Whole rescues in the simulator, judged by the referee."""

import pytest

from saras.missions.results import RunSpec
from saras.missions.runner import run_mission

TOWED = ("initializing", "exploring_map", "returning_home_together", "successful_rescue")
ALONE = ("initializing", "exploring_map", "returning_home_alone", "failed_rescue")


def rescue(world, *settings, **options):
    options = {"camera": "geometric", "time_limit": 600, **options}
    result = run_mission(RunSpec("rescue", world, settings=settings, **options))
    assert not result.error
    assert not result.verdict.contacts
    assert result.claimed == result.verdict.success, (result.reason, result.verdict.reason)
    return result


@pytest.mark.parametrize("world", ["long_way", "hairpins", "next_door", "ring", "blackout"])
def test_the_blind_bot_is_brought_home(world):
    assert rescue(world).states == TOWED


def test_the_rendered_camera_serves_as_well():
    assert rescue("ring", camera="rendered").success


@pytest.mark.parametrize("world", ["nobody", "walled_in"])
def test_the_seeker_returns_alone_from_a_hopeless_search(world):
    result = rescue(world)
    assert result.states == ALONE
    assert result.verdict.distances["seeker"] < 0.1


@pytest.mark.parametrize("method", ["lost_areas", "last_known"])
def test_a_blind_bot_that_is_carried_off_is_found_again(method):
    result = rescue("carried_off", f"retrieval={method}")
    assert result.success
    assert "retrieving" in result.states


@pytest.mark.parametrize(
    "faults", ["move_seeker", "lidar_dropout+glare", "wheel_slip", "link_slow+link_lossy"]
)
def test_faults_in_the_tow_are_survived(faults):
    assert rescue(f"maze:3x3,faults={faults}", seed=1).success


def test_exploring_first_puts_off_the_tow():
    hasty, thorough = rescue("ring"), rescue("ring", "explore_first=true")
    assert thorough.success
    assert thorough.sim_time > 2 * hasty.sim_time


def test_a_destination_beyond_the_blind_bot_is_reached():
    result = rescue("next_door", "berths=[[1.55, 0.93]]")
    assert result.success
    assert "berth" in result.verdict.reason


def test_eight_tags_serve_as_well():
    assert rescue("ring", robot="eight_tags").success


def test_each_blind_bot_gets_a_berth_of_its_own():
    result = rescue("maze:3x3,blind=2", "berths=[$home, [0.93, 0.93]]")
    assert result.success
    assert result.states.count("returning_home_together") >= 2


def test_a_blind_bot_without_a_berth_is_no_success():
    assert "without a berth" in rescue("maze:3x3,blind=2").reason


def test_a_seed_fixes_a_run_exactly():
    first, again, other = (rescue("next_door", seed=seed).verdict for seed in (4, 4, 5))
    assert first == again != other
