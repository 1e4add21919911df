"""What users of other behaviour-tree libraries run into, and must not here."""

import threading
from xml.etree import ElementTree

import py_trees
import pytest

from saras import Action, InputError, ManualClock, Status, Tree, Twist, open_mission
from saras.capabilities.wheels import Wheels
from saras.missions.library import node_library
from saras.trees.btcpp.model import groot_model
from saras.trees.schema import mission_schema
from tests.trees import sample_leaves


class Journal(list):
    pass


def test_the_old_actions_halt_does_not_stop_the_new_one(play):
    wheels = Wheels()
    tree = "{reactive_fallback: [{roll: {speed: -0.2, while: danger}}, {roll: {name: old}}]}"
    run = play(tree, using=[wheels], danger="failure success")
    run.tick(2)
    run.assert_halted("old")
    assert wheels.command == Twist(-0.2, 0.0)


def test_an_action_halted_in_its_first_tick_hears_of_it(play):
    journal = Journal()
    play("{parallel: [{fragile: a}, always_failure]}", using=[journal]).tick()
    assert journal == ["a start", "a step", "a halt"]


def test_only_a_running_action_is_halted_and_only_once(play):
    journal = Journal()
    run = play("{sequence: [{fragile: a}, {fragile: b}]}", using=[journal])
    run.halt()
    run.tick()
    run.halt()
    run.tree.close()
    assert journal == ["a start", "a step", "a halt"]


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_an_interrupt_or_an_exception_in_the_first_tick_stops_the_wheels(play, error):
    def explode():
        raise error

    wheels = Wheels()
    run = play("{parallel: [{roll: {speed: 0.2}}, bomb]}", using=[wheels], bomb=explode)
    with pytest.raises(error):
        run.tick()
    assert wheels.command == Twist(0.0, 0.0)
    assert run.events("roll") == ["running", "halted"]


def test_after_an_exception_nothing_shows_as_running(play):
    journal = Journal()
    tree = "{parallel: [{fragile: a}, {sequence: [{fragile: {label: b, breaks: step, name: b}}]}]}"
    run = play(tree, using=[journal])
    with pytest.raises(RuntimeError, match="b broke"):
        run.tick()
    assert Status.RUNNING not in {node.status for node in run.tree.nodes}
    assert journal[-2:] == ["b halt", "a halt"]
    assert (run.events("b"), run.outcome) == (["error"], "error")
    assert run.reason == "b raised RuntimeError('b broke')"
    assert run.tree.explain().startswith("mission > parallel > sequence > b (")


def test_a_halt_that_raises_does_not_spare_the_others(play):
    journal = Journal()
    tree = "{parallel: [{fragile: {label: a, breaks: halt}}, {fragile: b}, always_failure]}"
    run = play(tree, using=[journal])
    with pytest.raises(RuntimeError, match="a broke"):
        run.tick()
    assert (journal[-1], run.outcome) == ("b halt", "error")


def test_a_step_that_returns_nothing_is_an_error(leaf_trial):
    class Forgetful(Action):
        def step(self):
            pass

    with pytest.raises(TypeError, match="must return SUCCESS, FAILURE or RUNNING, not None"):
        leaf_trial(Forgetful).tick()


def test_two_uses_of_a_subtree_keep_their_own_values(play):
    rest = """
        subtrees:
          echo:
            params: {n: null}
            outputs: [out]
            tree: {sequence: [script: kept := n, wait: 0.2, script: out := kept]}
    """
    run = play("{parallel: [echo: {n: 1, out: $a}, echo: {n: 2, out: $b}]}", rest)
    run.run()
    assert (run["a"], run["b"]) == (1, 2)


def test_timeouts_follow_the_given_clock(play):
    run = play("{a: {timeout: 1 h}}", a="running")
    run.period = 0.0
    assert run.tick(50) is Status.RUNNING
    run.clock.advance(3600)
    assert run.tick() is Status.FAILURE


def test_a_missing_capability_is_refused_before_the_first_tick():
    mission = open_mission("m.yaml", [sample_leaves], text="tree:\n  roll")
    assert mission.capabilities == {"Wheels"}
    with pytest.raises(InputError, match=r"m\.yaml:2:3: 'roll' needs a Wheels"):
        Tree(mission, [], ManualClock())


def test_trees_have_separate_blackboards_and_leave_nothing_behind():
    mission = open_mission("m", text="params: {n: 0}\ntree: {script: n += 1}")
    store = py_trees.blackboard.Blackboard
    with Tree(mission, [], ManualClock()) as one, Tree(mission, [], ManualClock()) as other:
        for tree in (one, one, other):
            tree.tick()
        assert (one.blackboard["n"], other.blackboard["n"]) == (2, 1)
        key = one.blackboard.namespace + "n"
        assert key in store.keys() and store.get(key) == 2  # noqa: SIM118 (not a dict)
    assert key not in {*store.storage, *store.metadata}


def test_the_editors_models_follow_from_the_code():
    library = node_library([sample_leaves])
    roll = ElementTree.fromstring(groot_model(library.values())).find(".//Action[@ID='Roll']")
    assert [port.attrib for port in roll] == [{"name": "speed", "type": "double", "default": "0.1"}]
    nodes = mission_schema(library)["definitions"]["node"]["properties"]
    assert "speed" in nodes["roll"]["properties"]


def test_a_tree_runs_off_the_main_thread(play):
    results = []
    thread = threading.Thread(target=lambda: results.append(play("{wait: 0.2}").run()))
    thread.start()
    thread.join()
    assert results == [Status.SUCCESS]


def test_py_trees_can_tick_visit_and_draw_a_tree(play):
    run = play("{sequence: [a, b, c]}", a="success", b="running", c="success")
    tree, visitor = py_trees.trees.BehaviourTree(run.tree.root), py_trees.visitors.SnapshotVisitor()
    tree.add_visitor(visitor)
    tree.setup()
    tree.tick()
    visited = {node.name: visitor.visited.get(node.id) for node in run.tree.nodes}
    assert [visited[name] for name in "abc"] == [Status.SUCCESS, Status.RUNNING, None]
    assert tree.tip().name == "b"
    assert "b [*]" in py_trees.display.ascii_tree(tree.root, show_status=True)
    tree.root.stop(Status.INVALID)
    assert ("b", "halted") in [(node.name, event) for node, event in run.tree.changes]


def test_a_viewer_can_read_ports_without_running_scripts(play):
    run = play("{sequence: [script: n += 1, double: {number: $n, result: $m}]}", "params: {n: 1}")
    run.tick()
    assert [node.port_values() for node in run.tree.nodes[2:]] == [{}, {"number": 2, "result": 4}]
    assert [node.number for node in run.tree.nodes] == [0, 1, 2, 3]
