from dataclasses import replace

RAISES = """
@action
def explode():
    yield "fizzing"
    raise RuntimeError("bang")
"""


def statuses(nodes):
    return {name: entry["status"] for name, entry in nodes.items()}


def test_a_halt_and_a_failure_are_told_with_the_leaf_behind_them(mission, record):
    run = record(mission("tree: {sequence: [always_success, {wait: {duration: 9, timeout: 1}}]}"))
    assert run.nodes(0.5)["wait"] == {"status": "running", "ports": {"duration": "9"}}
    end = run.nodes()
    assert statuses(end) == {
        "errand": "failure",
        "sequence": "failure",
        "always_success": "success",
        "timeout": "failure",
        "wait": "halted",
    }
    culprit = run.state("/run")["trees"][0]["nodes"][end["errand"]["cause"]]
    assert (culprit["name"], culprit["line"]) == ("timeout", 2)
    assert end["errand"]["message"] == run.result.reason


def test_an_exception_leaves_nothing_running(mission, record):
    run = record(mission("tree: {parallel: [{wait: 9}, explode]}", RAISES))
    assert run.nodes(0.0)["explode"] == {"status": "running", "message": "fizzing"}
    expected = {"errand": "error", "parallel": "error", "wait": "halted", "explode": "error"}
    assert statuses(run.nodes()) == expected
    assert "RuntimeError: bang" in run.state("/result")["error"]
    assert run.result.explanation.startswith("errand > parallel > explode (")


def test_a_run_that_is_cut_short_is_halted(mission, record):
    run = record(
        replace(mission("tree: {state: {name: idling, child: {wait: 9}}}"), time_limit=0.95)
    )
    assert set(statuses(run.nodes()).values()) == {"halted"}
    stay = {"name": "idling", "node": 1, "start": 0.0, "end": 1.0, "status": "halted"}
    assert run.state("/seeker/states") == {"0": stay}


def test_each_pass_of_a_loop_is_a_stay_and_outdates_the_last(mission, record):
    tree = """
    params: {laps: 0}
    tree:
      repeat:
        times: 2
        child: {state: {name: lap, child: {sequence: [{wait: 1}, {script: laps += 1}]}}}
    """
    run = record(mission(tree))
    stays = run.state("/seeker/states").values()
    assert [(stay["start"], stay["end"]) for stay in stays] == [(0.0, 1.0), (1.0, 2.0)]
    assert run.nodes(1.5)["script"]["earlier"]
    assert "earlier" not in run.nodes()["script"]
    assert [run.state("/seeker/blackboard", time)["laps"] for time in (0, 1, 2)] == ["0", "1", "2"]


def test_a_port_follows_its_key_while_its_node_runs(mission, record):
    tree = """
    params: {pause: 5}
    tree:
      parallel:
        - wait: {duration: $pause, name: long}
        - sequence: [{wait: 1}, {script: pause = 6}]
    """
    run = record(mission(tree))
    assert [run.nodes(time)["long"]["ports"]["duration"] for time in (0.5, 1.5)] == ["5", "6"]


def test_ticks_that_repeat_the_last_say_nothing_but_the_time(mission, record):
    run = record(mission("tree: {reactive_sequence: [always_success, {wait: 10}]}"))
    assert {message.topic for message in run.messages if 1 < message.time < 9} == {"/clock"}
    assert run.state("/seeker/changes", 5) == {"changes": [[2, "success"]]}
