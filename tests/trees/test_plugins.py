import textwrap

import py_trees
import pytest

from saras import Action, Input, InputError, Status, action, condition
from saras.missions.library import node_library
from saras.units import Seconds

CLASS = """
    from saras import Action, Status

    class _Hidden(Action):
        def step(self):
            return Status.SUCCESS

    class Base(Action, abstract=True):
        pass

    class ReadQRCode(_Hidden):
        pass
"""


@pytest.fixture
def write(tmp_path):
    def write(name, source):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(textwrap.dedent(source).lstrip())
        return tmp_path / name

    return write


def test_a_file_adds_its_public_leaves(write):
    assert node_library([write("mine.py", CLASS)]).keys() - node_library().keys() == {
        "read_qr_code"
    }


def test_a_module_is_found_in_the_current_folder(write, monkeypatch):
    monkeypatch.chdir(write("qr_module.py", CLASS).parent)
    assert "read_qr_code" in node_library(["qr_module"])


def test_an_installed_package_adds_leaves_by_entry_point(write, monkeypatch, tmp_path):
    write("qr_package.py", CLASS + "\n    def beep(times: int = 1): pass")
    write("qr-1.dist-info/METADATA", "Name: qr\nVersion: 1")
    write("qr-1.dist-info/entry_points.txt", "[saras.nodes]\nall = qr_package\nb = qr_package:beep")
    monkeypatch.syspath_prepend(tmp_path)
    assert {"read_qr_code", "beep"} <= node_library().keys()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("x = 1\ndef (", r"bad.py:2:\d+: the plugin cannot be loaded: SyntaxError"),
        ("\nx = 1\nimport nowhere", "bad.py:2: the plugin cannot be loaded: ModuleNotFoundError"),
        (
            "from saras import *\nclass A(Action): pass",
            r"bad.py: A cannot be a node: .* no step\(\)",
        ),
        ("from saras import *\n@action\ndef a(name): pass", "a port cannot be called 'name'"),
        (
            "from saras import *\n@action\ndef sequence(): pass",
            "both .* define the node 'sequence'",
        ),
    ],
)
def test_a_broken_plugin_is_blamed(write, source, message):
    with pytest.raises(InputError, match=message):
        node_library([write("bad.py", source)])


@pytest.mark.parametrize("name", ["nowhere.py", "no.such.module"])
def test_a_missing_plugin_is_named(name):
    with pytest.raises(InputError, match=f"^{name}: "):
        node_library([name])


def test_a_plugin_may_replace_a_shipped_leaf():
    @action
    def go_home():
        pass

    assert node_library([go_home])["go_home"].source is go_home


def test_functions_are_leaves(leaf_trial):
    @condition
    def is_even(number: int):
        return number % 2 == 0

    @action
    def refuse():
        return False

    assert leaf_trial(is_even, number=4).tick() is Status.SUCCESS
    assert leaf_trial(is_even, number=3).tick() is Status.FAILURE
    assert leaf_trial(refuse).tick() is Status.FAILURE


def test_a_generator_runs_across_ticks_and_a_halt_closes_it(leaf_trial):
    closed = []

    @action
    def doze(clock, duration: Seconds = 0.15):
        until = clock.now() + duration
        try:
            while clock.now() < until:
                yield "dozing"
        finally:
            closed.append(round(clock.now(), 1))

    run = leaf_trial(doze)
    assert [run.tick().name for _ in range(4)] == ["RUNNING", "RUNNING", "SUCCESS", "RUNNING"]
    run.halt()
    assert (closed, run.trace[0].feedback) == ([0.2, 0.4], "dozing")


def test_a_subclass_inherits_ports_and_may_change_a_default(leaf_trial):
    class Say(Action):
        text: Input[str] = "hello"

        def step(self):
            return self.fail(self.text)

    class Shout(Say):
        text = "HELLO"

    runs = [leaf_trial(Say), leaf_trial(Shout)]
    assert [(run.tick(), run.reason)[1] for run in runs] == ["hello", "HELLO"]


def test_an_input_cannot_be_written(leaf_trial):
    class Meddle(Action):
        count: Input[int]

        def step(self):
            self.count += 1

    with pytest.raises(AttributeError, match="'count' is an input"):
        leaf_trial(Meddle, count=1).tick()


def test_an_ordinary_py_trees_behaviour_has_its_whole_life_cycle(trial):
    calls = []

    class Blink(py_trees.behaviour.Behaviour):
        def __init__(self, name, colour: str, times: int = 2):
            super().__init__(name)
            calls.append((name, colour, times))

        def setup(self, **kwargs):
            calls.append("setup")

        def initialise(self):
            calls.append("initialise")

        def update(self):
            return Status.RUNNING

        def terminate(self, new_status):
            calls.append(new_status)

        def shutdown(self):
            calls.append("shutdown")

    run = trial("tree: {blink: {colour: red, name: lamp, timeout: 0.2}}", plugins=[Blink])
    run.run()
    run.tree.close()
    assert calls == [("lamp", "red", 2), "setup", "initialise", Status.INVALID, "shutdown"]


def test_py_trees_own_behaviours_load_unchanged(trial):
    tree = "{sequence: [success, {tick_counter: {duration: $n, completion_status: failure}}]}"
    run = trial(f"params: {{n: 2}}\ntree: {tree}", plugins=["py_trees.behaviours"])
    assert [run.tick().name for _ in range(3)] == ["RUNNING", "RUNNING", "FAILURE"]
