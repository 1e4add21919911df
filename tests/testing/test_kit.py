import pytest

from saras import Status, Twist
from saras.capabilities.wheels import Wheels
from saras.drivers.protocols import Lidar
from saras.testing import Command, Coverage, Script, mock
from tests.trees import sample_leaves

pytest_plugins = ["pytester"]

MISSION = """\
subtrees:
  find:
    outputs: [where]
    tree: {pick_view: {goal: $where}}
tree:
  fallback:
    - sequence:
        - state: {name: finding, child: {find: {where: $goal}}}
        - go_to: {goal: $goal, timeout: 1 s}
    - go_home
"""


@pytest.mark.parametrize(
    ("steps", "statuses"),
    [
        ("running*2, SUCCESS failure", "RRSFF"),
        ([Status.RUNNING, "running*2", False], "RRRFF"),
        (True, "SSSSS"),
        (iter([0, 1, 0, 1, 1]).__next__, "FSFSS"),
    ],
)
def test_a_script_repeats_its_last_answer(steps, statuses):
    script = Script(steps)
    assert "".join(script.answer().name[0] for _ in range(5)) == statuses


def test_a_replaced_subtree_writes_its_outputs(trial):
    run = trial(MISSION, replace={"find": Script("success", where=[1, 2])}, others="success")
    run.run()
    assert run["goal"] == [1, 2]
    run.assert_never_ran("pick_view", "go_home")


def test_a_replaced_state_is_still_entered(trial):
    run = trial(MISSION, replace={"finding": "failure"}, others="success")
    run.run()
    run.assert_states("finding")


def test_run_stops_at_a_node_and_a_script_can_change(trial):
    run = trial(MISSION, replace={"go_to": "running"}, others="running success")
    assert run.run(until="go_to") is Status.RUNNING
    run.script("go_to", "success")
    assert run.tick() is Status.SUCCESS


@pytest.mark.parametrize(
    ("assertion", "message"),
    [
        (lambda run: run.assert_order("go_home", "go_to"), "'go_to' did not start after 'go_home'"),
        (lambda run: run.assert_order("go_to", "go_to"), "'go_to' did not start after 'go_to'"),
        (lambda run: run.assert_halted("find"), "'find' was never halted"),
        (lambda run: run.assert_never_ran("go_home"), "'go_home' ran"),
        (lambda run: run.assert_states(), r"the states were \['finding'\]"),
        (lambda run: run.assert_outcome("failure"), "the outcome is 'success'"),
        (lambda run: run.run(max_ticks=2), "still running after 2 ticks"),
    ],
)
def test_a_failed_assertion_shows_the_tree_and_the_trace(trial, assertion, message):
    run = trial(MISSION, replace={"go_to": "running"}, others="success")
    run.run()
    with pytest.raises(AssertionError, match=message) as caught:
        assertion(run)
    assert "└─ go_home  [success]" in str(caught.value)
    assert "1.00 s  timeout failure: go_to timed out after 1 s" in str(caught.value)


def test_a_misspelling_cannot_make_a_test_pass(trial):
    with pytest.raises(ValueError, match="did you mean 'go_to'"):
        trial(MISSION, replace={"goto": "success"}, others="success")
    with pytest.raises(ValueError, match="did you mean 'go_home'"):
        trial(MISSION, others="success").assert_never_ran("gohome")
    with pytest.raises(ValueError, match="did you mean 'where'"):
        trial(MISSION, replace={"find": Script("success", wher=1)}, others="success").tick()
    with pytest.raises(ValueError, match="did you mean 'success'"):
        Script("succes")


def test_commands_are_recorded_and_reach_a_real_actuator(leaf_trial):
    wheels = Wheels()
    run = leaf_trial(sample_leaves.Roll, wheels, speed="20 cm/s")
    run.tick()
    assert run.commands == [Command(0.0, "Wheels", "drive", (Twist(0.2, 0.0),))]
    assert wheels.command == Twist(0.2, 0.0)


def test_a_mock_of_a_class_refuses_what_the_class_would():
    lidar = mock(Lidar, scan="a scan")
    assert lidar.scan() == "a scan"
    with pytest.raises(TypeError):
        lidar.scan(1)
    with pytest.raises(AttributeError):
        lidar.spin()


def test_coverage_names_what_was_never_reached(trial, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.yaml").write_text(MISSION)
    first, coverage = Coverage(), Coverage()
    trial("m.yaml", others="success", coverage=first).run()
    coverage.merge(first.rows())
    assert coverage.unreached() == ["m.yaml:10: go_home"]
    trial("m.yaml", replace={"pick_view": "failure"}, others="success", coverage=coverage).run()
    assert coverage.report().splitlines() == [
        "m.yaml:9: go_to never ended in failure",
        "m.yaml:10: go_home never ended in failure",
        "8 of 8 nodes reached",
    ]


def test_pytest_shows_the_trial_of_a_failed_test_and_the_coverage(pytester):
    pytester.makefile(".yaml", m=MISSION)
    pytester.makepyfile("def test(trial): assert trial('m.yaml', others='success').run() is None")
    result = pytester.runpytest_subprocess("--mission-coverage")
    result.stdout.fnmatch_lines(
        ["*Trial of m*", "*0.00 s  go_to success", "m.yaml:10: go_home was never reached"]
    )
