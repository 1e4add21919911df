"""Every transition of the rescue, with scripts in place of its leaves and no simulator."""

import pytest

from saras import InputError, Status
from saras.missions.library import open_mission
from saras.testing import Coverage, Script

START = ("initializing", "exploring_map")
TOGETHER, RETRIEVING, ALONE = "returning_home_together", "retrieving", "returning_home_alone"
RESCUED, FAILED, CRITICAL = "successful_rescue", "failed_rescue", "critical_failure"
SLOW = "running success"

# All goes well: the robot is ready, finds the bot at once, and each motion takes two ticks.
USUAL = {
    **dict.fromkeys(["go_to", "go_home", "look_around", "follow_tow"], SLOW),
    **dict.fromkeys(["await_sensors", "await_link", "relocalise", "blind_seen"], "success"),
    "wheels_respond": "success",
    **dict.fromkeys(["blind_found", "pick_view", "pick_frontier", "pick_lost_area"], "success"),
}
NOTHING_LEFT = {"pick_view": "failure", "pick_frontier": "failure"}


@pytest.fixture
def rescue(trial):
    def make(*settings, coverage=None, **scripts):
        extra = {"coverage": coverage} if coverage else {}
        mission = open_mission("rescue", settings=settings)
        return trial(mission, replace=USUAL | scripts, others="success", **extra)

    return make


def lose_the_bot(run):
    """Tow, and have the Blind bot vanish for good."""
    run.script("follow_tow", "running")
    run.run(until="follow_tow")
    run.script("blind_seen", Script("failure", "out of sight"))
    run.script("blind_found", "failure")
    run.run(until=RETRIEVING)


def sight_the_bot(run):
    for leaf in ("blind_seen", "blind_found", "follow_tow"):
        run.script(leaf, "success")


def test_a_sighting_ends_the_exploration_and_the_tow_ends_in_success(rescue):
    run = rescue(blind_found="failure*3 success", go_to="running*5 success")
    assert run.run() is Status.SUCCESS
    run.assert_states(*START, TOGETHER, RESCUED)
    run.assert_halted("survey")
    run.assert_order("pick_view", "approach", "plan_tow", "follow_tow", "deliver")


def test_it_waits_for_its_sensors_before_it_moves(rescue):
    run = rescue(await_sensors="running")
    run.tick(20)
    run.assert_states("initializing")
    run.script("await_sensors", "success")
    assert run.run() is Status.SUCCESS


def test_a_silent_link_does_not_stop_the_search(rescue):
    run = rescue(await_link="failure", blind_found="failure")
    run.run(until="go_to")
    run.assert_states(*START)


def test_exploration_goes_on_until_a_way_home_is_mapped(rescue):
    run = rescue(route_known="failure")
    run.tick(20)
    run.assert_states(*START)
    run.script("route_known", "success")
    assert run.run() is Status.SUCCESS


def test_explore_first_sees_everywhere_before_towing(rescue):
    run = rescue(
        "explore_first=true", pick_view="success*2 failure", pick_frontier="success failure"
    )
    run.run()
    run.assert_states(*START, TOGETHER, RESCUED)
    run.assert_order("look_from", "look_from", "look_from", "approach")
    assert "halted" not in run.events("survey")


def test_an_unreachable_view_does_not_end_the_exploration(rescue):
    run = rescue(blind_found="failure*5 success", go_to="failure*3 success")
    run.run()
    run.assert_states(*START, TOGETHER, RESCUED)


def test_with_nothing_left_to_explore_it_returns_alone(rescue):
    run = rescue(blind_found="failure", go_home="failure success", **NOTHING_LEFT)
    assert run.run() is Status.FAILURE
    run.assert_states(*START, ALONE, FAILED)
    run.assert_order("go_home", "look_around", "go_home")
    run.assert_outcome(FAILED, "Blind bot")


def test_a_sighting_on_the_way_home_alone_starts_the_tow(rescue):
    run = in_state(rescue, ALONE)
    sight_the_bot(run)
    run.run()
    run.assert_states(*START, ALONE, TOGETHER, RESCUED)
    run.assert_halted("go_home")


def test_an_unreachable_home_is_critical(rescue):
    run = rescue(blind_found="failure", go_home=Script("failure", "walled in"), **NOTHING_LEFT)
    run.run()
    run.assert_states(*START, ALONE, CRITICAL)
    run.assert_outcome(CRITICAL, "walled in")


def test_a_bot_with_no_good_view_is_approached_directly(rescue):
    run = rescue(pick_view_of="failure")
    assert run.run() is Status.SUCCESS
    run.assert_order("pick_view_of", "go_to", "face_blind")


def test_one_failed_tow_is_simply_tried_again(rescue):
    run = rescue(deliver="failure success")
    run.run()
    run.assert_states(*START, TOGETHER, RESCUED)
    run.assert_order("deliver", "approach", "deliver")


def test_a_lost_bot_is_retrieved_and_the_tow_resumes(rescue):
    run = rescue()
    lose_the_bot(run)
    run.assert_halted("follow_tow")
    run.tick(10)
    run.assert_order("declare_lost", "forget_coverage", "pick_lost_area")
    sight_the_bot(run)
    run.run()
    run.assert_states(*START, TOGETHER, RETRIEVING, TOGETHER, RESCUED)
    run.assert_halted("search_lost_areas")


@pytest.mark.parametrize("method", ["lost_areas", "last_known"])
def test_a_failed_retrieval_falls_back_to_exploring(rescue, method):
    run = rescue(f"retrieval={method}", pick_lost_area="success failure")
    lose_the_bot(run)
    run.run(until="survey")
    run.assert_order(f"search_{method}", "survey")
    sight_the_bot(run)
    run.run()
    run.assert_states(*START, TOGETHER, RETRIEVING, "exploring_map", TOGETHER, RESCUED)


def test_a_bot_that_is_never_found_again_is_left(rescue):
    run = rescue(pick_lost_area="failure", **NOTHING_LEFT)
    lose_the_bot(run)
    run.run()
    run.assert_states(*START, TOGETHER, RETRIEVING, "exploring_map", ALONE, FAILED)


def test_a_tow_that_never_works_is_critical(rescue):
    run = rescue(plan_tow=Script("failure", "too narrow"))
    run.run()
    run.assert_outcome(CRITICAL, "too narrow")
    assert run.states[-3:] == [RETRIEVING, TOGETHER, CRITICAL]


@pytest.mark.parametrize("leaf", ["await_link", "await_sensors", "relocalise"])
def test_a_passing_fault_holds_the_tow_and_no_more(rescue, leaf):
    run = rescue(follow_tow="running*5 success")
    run.run(until="follow_tow")
    run.script(leaf, "running*3 success")
    run.tick()
    assert run.events("follow_tow") == ["running", "halted"]
    run.run()
    run.assert_states(*START, TOGETHER, RESCUED)


def test_a_dead_link_ends_the_tow(rescue):
    run = rescue(follow_tow="running")
    run.run(until="follow_tow")
    run.script("await_link", Script("running failure", "no word"))
    run.run()
    run.assert_outcome(CRITICAL, "no word")


def in_state(rescue, state, **options):
    if state == RETRIEVING:
        lose_the_bot(run := rescue(**options))
        return run
    scripts = {
        "initializing": {"await_sensors": "running"},
        "exploring_map": {"blind_found": "failure"},
        TOGETHER: {"follow_tow": "running"},
        ALONE: {"blind_found": "failure", "go_home": "running", **NOTHING_LEFT},
    }
    run = rescue(**scripts[state], **options)
    run.run(until=state)
    return run


@pytest.mark.parametrize("state", [*START, TOGETHER, RETRIEVING, ALONE])
@pytest.mark.parametrize("leaf", ["await_sensors", "wheels_respond"])
def test_a_dead_device_is_critical_in_every_state(rescue, state, leaf):
    run = in_state(rescue, state)
    run.script("await_sensors", "success")
    run.script(leaf, Script("failure", "it is dead"))
    assert run.run() is Status.FAILURE
    assert run.states[-2:] == [state, CRITICAL]
    run.assert_outcome(CRITICAL, "it is dead")


def test_being_lost_for_too_long_is_critical(rescue):
    run = in_state(rescue, "exploring_map")
    run.script("relocalise", "running")
    run.period = 10.0
    run.run()
    run.assert_outcome(CRITICAL, "relocalise timed out")


def test_each_berth_gets_a_rescue_and_no_bot_may_be_left_over(rescue):
    run = rescue("berths=[$home, [1, 1]]")
    run.run()
    run.assert_states(*START, TOGETHER, "exploring_map", TOGETHER, RESCUED)
    run = rescue(all_delivered=Script("failure", "one is left"))
    run.run()
    run.assert_outcome(CRITICAL, "one is left")


def test_a_mistyped_method_is_met_before_the_robot_moves(rescue):
    with pytest.raises(InputError, match="did you mean 'last_known'"):
        rescue("retrieval=lastknown")


def test_every_node_of_the_rescue_can_be_reached(rescue):
    coverage = Coverage()
    rescue(pick_view_of="failure", coverage=coverage).run()
    rescue(await_link="failure", coverage=coverage).run()
    rescue(await_sensors="failure", coverage=coverage).run()
    for method in ("lost_areas", "last_known"):
        scripts = {"pick_lost_area": "success failure", "go_home": "failure", **NOTHING_LEFT}
        lose_the_bot(run := rescue(f"retrieval={method}", coverage=coverage, **scripts))
        if run.status is Status.RUNNING:
            run.run()
    rescue(blind_found="failure*5 success", coverage=coverage).run()
    rescue(blind_found="failure", coverage=coverage, **NOTHING_LEFT).run()
    assert coverage.unreached() == []
