"""The nodes that the comparison with BehaviorTree.CPP cannot reach: timed ones, Nav2's and ours."""

import pytest

from saras import Status
from saras.testing import Script

SUCCESS, FAILURE, RUNNING = Status.SUCCESS, Status.FAILURE, Status.RUNNING


def starts(run, *names):
    return [event.name for event in run.starts() if event.name in names]


def test_wait_takes_its_duration_despite_rounding(play):
    run = play("{wait: 1 s}")
    assert run.tick(10) is RUNNING
    assert run.tick() is SUCCESS


def test_delay_holds_its_child_back(play):
    run = play("{delay: {duration: 300 ms, child: a}}", a="running success")
    run.run()
    assert [(round(e.time, 1), e.what) for e in run.trace if e.name == "a"] == [
        (0.3, "running"),
        (0.4, "success"),
    ]


def test_timeout_halts_and_says_why(play):
    run = play("{a: {timeout: 0.5}}", a="running")
    assert run.run() is FAILURE
    assert run.events("a") == ["running", "halted"]
    assert run.reason == "a timed out after 0.5 s"


def test_a_switch_with_no_child_for_other_values_halts_and_fails(play):
    tree = "{switch: {variable: $gait, cases: [walk], child: a}}"
    run = play(tree, "params: {gait: walk}", a="running")
    assert run.tick() is RUNNING
    run["gait"] = "swim"
    assert (run.tick(), run.reason) == (FAILURE, "'swim' is not one of walk")
    run.assert_halted("a")


def test_each_attempt_has_its_own_timeout(play):
    run = play("{a: {timeout: 0.2, retry: 3}}", a="running")
    run.run()
    assert run.events("a").count("halted") == 3


@pytest.mark.parametrize("guard", ["$go", "going", "{script_condition: go == true}"])
def test_while_halts_and_fails(play, guard):
    rest = "params: {go: true}\nsubtrees: {going: {script_condition: $/go}}"
    run = play(f"{{a: {{while: {guard}}}}}", rest, a="running")
    assert run.tick(2) is RUNNING
    run["go"] = False
    assert run.tick() is FAILURE
    run.assert_halted("a")


def test_an_endless_loop_of_instant_nodes_does_not_hang_a_tick(play):
    run = play("{repeat: {times: -1, child: {script: n += 1}}}", "params: {n: 0}")
    assert run.tick(3) is RUNNING
    assert run["n"] == 3


def test_a_loop_leaves_its_list_alone_and_skips_an_empty_one(play):
    loop = "{loop: {over: $all, item: $one, child: {script: sum += one}}}"
    run = play(f"{{repeat: {{times: 2, child: {loop}}}}}", "params: {all: [1, 2], sum: 0}")
    run.run()
    assert (run["sum"], run["all"]) == (6, [1, 2])
    empty = play("{loop: {over: [], child: a}}", a="failure")
    assert empty.tick() is SUCCESS
    empty.assert_never_ran("a")


def test_pipeline_ticks_earlier_children_at_the_controllers_rate(play):
    tree = "{pipeline_sequence: [{rate_controller: {hz: 2, child: plan}}, follow]}"
    run = play(tree, plan="success", follow="running*12 success")
    assert run.run() is SUCCESS
    assert [round(e.time, 1) for e in run.trace if e.name == "plan"] == [0.0, 0.5, 1.0]


def test_pipeline_fails_with_an_earlier_child(play):
    run = play("{pipeline_sequence: [a, b]}", a="success running failure", b="running")
    assert [run.tick() for _ in range(3)] == [RUNNING, RUNNING, FAILURE]
    run.assert_halted("b")


@pytest.mark.parametrize(
    ("task", "remedy", "order", "result"),
    [
        ("success", "success", "a", SUCCESS),
        ("failure success", "running success", "aba", SUCCESS),
        ("failure", "success", "ababa", FAILURE),
        ("failure", "failure", "ab", FAILURE),
    ],
)
def test_recovery(play, task, remedy, order, result):
    run = play("{recovery: {retries: 2, children: [a, b]}}", a=task, b=remedy)
    assert run.run() is result
    assert starts(run, "a", "b") == list(order)


@pytest.mark.parametrize(
    ("wrap", "results", "order"),
    [("true", [SUCCESS] * 3, "abca"), ("false", [SUCCESS, FAILURE, SUCCESS], "abca")],
)
def test_round_robin_starts_after_the_last_child_tried(play, wrap, results, order):
    tree = f"{{round_robin: {{wrap_around: {wrap}, children: [a, b, c]}}}}"
    run = play(tree, a="success", b="failure", c="success")
    assert [run.tick() for _ in results] == results
    assert starts(run, *"abc") == list(order)


def test_nonblocking_sequence_waits_for_all(play):
    run = play("{nonblocking_sequence: [a, b]}", a="running success", b="success running success")
    assert [run.tick() for _ in range(3)] == [RUNNING, RUNNING, SUCCESS]


def test_persistent_sequence_outlasts_a_halt(play):
    tree = "{persistent_sequence: {current_child_idx: $at, children: [a, b]}}"
    run = play(tree, a="success", b="running success")
    run.tick()
    run.halt()
    assert run["at"] == 1
    assert run.tick() is SUCCESS
    assert starts(run, "a", "b") == ["a", "b", "b"]


def test_single_trigger_fires_once_for_each_start_of_its_parent(play):
    run = play("{pipeline_sequence: [{single_trigger: [a]}, b]}", a="success", b="running")
    assert [run.tick() for _ in range(3)] == [RUNNING, FAILURE, RUNNING]
    assert starts(run, "a") == ["a", "a"]


def test_try_catch_runs_its_handler_and_keeps_the_first_reason(play):
    run = play("{try_catch: [a, b, c]}", a="success", b=Script("failure", "jam"), c="failure")
    assert run.run() is FAILURE
    assert (starts(run, *"abc"), run.reason) == (list("abc"), "jam")


def test_try_catch_can_catch_a_halt(play):
    run = play("{try_catch: {catch_on_halt: true, children: [a, b]}}", a="running", b="running")
    run.tick()
    run.halt()
    assert run.events("b") == ["running", "halted"]


def test_a_halted_precondition_is_asked_again(play):
    run = play("{precondition: {if: go, child: a}}", "params: {go: true}", a="running")
    run.tick()
    run.halt()
    run["go"] = False
    assert run.tick() is FAILURE


def test_a_clean_up_runs_only_after_a_halt(play):
    run = play("{a: {on_halt: tidy}}", a="running failure", tidy="success")
    run.run()
    run.assert_never_ran("tidy")


@pytest.mark.parametrize("cause", ["{fail: over}", "{finish: {outcome: over, success: false}}"])
def test_the_mission_waits_for_a_slow_clean_up(play, cause):
    tree = f"{{parallel: [{{a: {{on_halt: tidy}}}}, {cause}]}}"
    run = play(tree, a="running", tidy="running*2 success")
    assert [run.tick() for _ in range(3)] == [RUNNING, RUNNING, FAILURE]
    assert run.events("tidy") == ["running", "success"]


def test_halting_the_tree_gives_a_clean_up_one_tick(play):
    run = play("{a: {on_halt: tidy}}", a="running", tidy="running")
    run.tick()
    run.halt()
    assert run.events("tidy") == ["running", "halted"]


def test_a_clean_up_may_finish_the_mission(play):
    inner = "{timeout: {duration: 0.1, child: {a: {on_halt: {finish: stopped}}}}}"
    run = play(inner, a="running")
    assert (run.run(), run.outcome) == (SUCCESS, "stopped")


def test_states_are_listed_each_time_that_they_are_entered(play):
    both = "{sequence: [{state: {name: x, child: a}}, {state: {name: y, child: b}}]}"
    run = play(f"{{retry: {{attempts: 2, child: {both}}}}}", a="running success", b="failure")
    run.run()
    run.assert_states("x", "y", "x", "y")


def test_finish_halts_the_rest_and_is_final(play):
    run = play("{parallel: [a, {finish: {outcome: done, reason: enough}}]}", a="running")
    assert run.tick(3) is SUCCESS
    assert run.events("a") == ["running", "halted"]
    assert (run.states, run.outcome, run.reason) == (["done"], "done", "enough")


def test_finish_blames_the_failure_that_led_to_it(play):
    tree = (
        "{fallback: [a, {sequence: [{fallback: [b, c]}, {finish: {outcome: o, success: false}}]}]}"
    )
    run = play(tree, a=Script("failure", "no route"), b="failure", c="success")
    assert run.run() is FAILURE
    assert run.reason == "no route"
    assert run.tree.explain() == "mission > fallback > a (mission:1): no route"


def test_a_key_can_be_set_and_unset(play):
    tree = """{sequence: [{set_blackboard: {value: 20 cm, output_key: $x}}, {script: y := x},
      {unset_blackboard: $x}, {script_condition: not has(x)}]}"""
    run = play(tree)
    assert (run.run(), run["y"]) == (SUCCESS, 0.2)
