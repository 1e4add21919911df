"""Ports, parameters, subtrees and includes."""

import math

import pytest

from saras import InputError, Pose, Status, open_mission
from tests.trees import sample_leaves
from tests.trees.sample_leaves import Side


@pytest.mark.parametrize(
    ("port", "written", "value"),
    [
        ("goal", "[1, 20 cm, 90 deg]", Pose(1, 0.2, math.pi / 2)),
        ("goal", "{y: 2, x: 1}", Pose(1, 2)),
        ("goal", "[$two, 50 cm]", Pose(2, 0.5)),
        ("goal", "{x: $two, y: $home.y}", Pose(2, 0)),
        ("goal", "null", None),
        ("reach", "1e-3", 0.001),
        ("reach", "$two * 10 cm", 0.2),
        ("count", "3.0", 3),
        ("loud", "True", True),
        ("label", "no", "no"),
        ("label", "007", "007"),
        ("label", "$$5", "$5"),
        ("mode", "fast", "fast"),
        ("side", "right", Side.RIGHT),
        ("stops", "[[1, 2], $home]", [Pose(1, 2), Pose(0, 0)]),
    ],
)
def test_a_port_has_its_type(play, port, written, value):
    run = play(f"{{typed: {{{port}: {written}, seen: $seen}}}}", "params: {two: 2}")
    run.tick()
    assert run["seen"][port] == value
    assert type(run["seen"][port]) is type(value)


def test_a_parameter_takes_the_type_of_the_port_that_reads_it(play):
    rest = "params: {goal: [1, 50 cm], label: 1.50, stops: [[1, 2]], spare: 2 min}"
    loop = "{loop: {over: $stops, item: $stop, child: {typed: {goal: $stop}}}}"
    run = play(f"{{sequence: [{{typed: {{goal: $goal, label: $label}}}}, {loop}]}}", rest)
    assert run.tree.params == {
        "goal": Pose(1, 0.5),
        "label": "1.50",
        "stops": [[1, 2]],
        "spare": 120,
    }


def test_a_key_that_is_not_written_yet_gives_the_default_or_a_failure(play):
    tree = "{sequence: [{typed: {reach: $x, seen: $seen}}, {wait: $x}, {script: x := 2}]}"
    run = play(tree)
    assert run.run() is Status.FAILURE
    assert (run["seen"]["reach"], run.reason) == (1.0, "nothing has written $x yet")


def test_a_script_cannot_smuggle_the_wrong_type_into_a_port(play):
    run = play("""{sequence: [{script: "x := 'far'"}, {typed: {reach: $x}}]}""")
    run.run()
    assert run.reason == "reach: expected a length, not 'far'"


TWICE = """
    subtrees:
      twice:
        params: {of: null, plus: 0}
        outputs: [result]
        tree: {sequence: [{double: {number: $of, result: $mine}}, {script: result := mine + plus}]}
"""


def test_subtrees_have_parameters_defaults_and_outputs(play):
    calls = "{twice: {of: 3, result: $a}}, {twice: {of: $a + 1, plus: 1, result: $b}}, {twice: 1}"
    run = play(f"{{sequence: [{calls}]}}", TWICE)
    run.run()
    assert (run["a"], run["b"]) == (6, 15)
    assert "mine" not in run.tree.blackboard


def test_a_literal_parameter_starts_afresh_but_a_key_is_shared(play):
    rest = """
        params: {total: 0, last: 0}
        subtrees:
          count: {params: {n: 0}, tree: {script: n += 1; $/last := n}}
    """
    body = "{sequence: [{count: {n: $total}}, count]}"
    run = play(f"{{repeat: {{times: 3, child: {body}}}}}", rest)
    run.run()
    assert (run["total"], run["last"]) == (3, 1)


def test_autoremap_shares_all_but_underscored_keys(play):
    run = play("{inner: {autoremap: true}}", "subtrees: {inner: {script: a := 1; _b := 2}}")
    run.run()
    assert (run["a"], run["inner/_b"]) == (1, 2)


@pytest.mark.parametrize(
    ("setting", "value"),
    [
        ("reach=25cm", 0.25),
        (" reach = 1e-3", 0.001),
        ("goal=[1, 2]", Pose(1, 2)),
        ("goal=$home", Pose(0, 0)),
        ("label=note: a=b", "note: a=b"),
    ],
)
def test_set_overrides_a_parameter(trial, setting, value):
    text = """
        params: {reach: 1, goal: [0, 1], label: x}
        tree: {typed: {reach: $reach, goal: $goal, label: $label}}
    """
    run = trial(text, plugins=[sample_leaves], settings=[setting])
    assert run.tree.params[setting.partition("=")[0].strip()] == value


def test_a_parameter_with_no_default_must_be_given(trial):
    with pytest.raises(InputError, match="'time' has no default: give it with --set time="):
        trial("params: {time: null}\ntree: {wait: $time}")


def test_includes_are_relative_and_each_is_read_once(tmp_path, trial):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/base.yaml").write_text("subtrees: {rest: {wait: 0.1}}")
    (tmp_path / "parts/nap.yaml").write_text("include: base.yaml\nparams: {n: 1}\ntree: rest")
    (tmp_path / "m.yaml").write_text(
        "world: w.yaml\ninclude: [parts/nap.yaml, parts/base.yaml, exploring]\ntree: {nap: {n: 2}}"
    )
    mission = open_mission(tmp_path / "m.yaml")
    assert [path.stem for path in mission.files] == ["m", "nap", "base", "exploring"]
    assert mission.world == str(tmp_path / "w.yaml")
    assert trial(mission).run() is Status.SUCCESS


CLEAN = "name: café\n# à bientôt\ntree:\n  sequence:\n    - wait: {duration: 60s, name: on}\n"


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("é", "e\N{COMBINING ACUTE ACCENT}").encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, saved):
    (tmp_path / "m.yaml").write_bytes(saved)
    mission = open_mission(tmp_path / "m.yaml")
    wait = mission.plan.children[0].children[0]
    assert (mission.name, wait.name, wait.constants({}), wait.place.line) == (
        "café",
        "on",
        {"duration": 60},
        5,
    )
