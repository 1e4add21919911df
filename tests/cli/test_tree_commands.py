import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest

from saras.cli.main import main
from saras.files.yaml_reader import read_yaml
from saras.missions.catalogue import SUBTREES, shipped

DOCS = Path(__file__).parents[2] / "docs"
MISSION = """\
subtrees: {nap: {wait: 2 s}}
tree: {sequence: [nap, {fail: 'a "b" <c>'}]}
"""


@pytest.fixture
def saras_says(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.yaml").write_text(MISSION)

    def run(*words, status=0):
        with pytest.raises(SystemExit) as caught:
            main([str(word) for word in words])
        out, err = capsys.readouterr()
        assert caught.value.code == status, err
        return err if status else out

    return run


def test_all_that_ships_passes_the_check(saras_says):
    files = [path for kind in ("mission", "world", "robot") for path in shipped(kind).values()]
    files += SUBTREES.glob("*.yaml")
    assert saras_says("check", *files).count(": ok (") == len(files)
    assert (
        saras_says("check", "ring", "turtlebot3")
        == "ring: ok (a world)\nturtlebot3: ok (a robot)\n"
    )


def test_check_goes_on_through_every_file(saras_says):
    Path("a.yaml").write_text("tree: go_hom")
    Path("b.yaml").write_text("backend: sim\nlidar: {rate: 5 m}")
    Path("c.yaml").write_text("seeker: [0, 0, 0]\ncel: 1")
    Path("d.yaml").write_text("world: rng\ntree: go_home")
    Path("e.xml").write_text("<root/>")
    said = saras_says("check", "a.yaml", "b.yaml", "c.yaml", "d.yaml", "e.xml", "rescu", status=2)
    assert "a.yaml:1:7: unknown node 'go_hom'; did you mean 'go_home'?\n    tree: go_hom\n" in said
    for expected in ("b.yaml:2:15:", "'cell'", "'ring'", "saras import", "'rescue'"):
        assert expected in said


def test_checking_a_mission_imports_nothing_slow():
    program = (
        "import sys; from saras.missions.checking import check_file; check_file('rescue');"
        "print(*{'numba', 'scipy', 'cv2', 'matplotlib'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == []


def test_the_reference_page_is_current(saras_says):
    assert (DOCS / "nodes.md").read_text("utf-8") == saras_says("nodes", "--format", "markdown"), (
        "run: saras nodes --format markdown > docs/nodes.md"
    )


def test_nodes_lists_and_describes(saras_says):
    assert "  go_to " in saras_says("nodes")
    assert "goal               input   Pose; required" in saras_says("nodes", "go_to")
    assert "did you mean 'go_to'" in saras_says("nodes", "goto", status=2)


def test_groots_model_has_what_groot_lacks(saras_says):
    model = saras_says("nodes", "--format", "groot")
    ids = {entry.get("ID") for entry in ElementTree.fromstring(model)[0]}
    assert {"GoTo", "State", "RecoveryNode"} <= ids and "Sequence" not in ids


def test_the_schema_accepts_all_that_ships_and_refuses_mistakes(saras_says):
    schema = json.loads(saras_says("nodes", "--format", "schema"))
    validator = jsonschema.Draft7Validator(schema)
    validator.check_schema(schema)
    for path in [*shipped("mission").values(), *SUBTREES.glob("*.yaml")]:
        validator.validate(read_yaml(path).plain())
    for wrong in (
        {"go_to": {"gaol": [1, 2]}},
        {"go_to": {"goal": [1]}},
        {"go_home": {"timeout": "2 m"}},
        {"go_home": ["go_home"]},
        {"sequence": [{"repeat": {"child": "go_home"}}]},
    ):
        assert not validator.is_valid({"tree": wrong})


def test_show(saras_says):
    assert saras_says("show", "m.yaml").splitlines() == [
        "m",
        "└─ sequence",
        "   ├─ nap",
        "   │  └─ wait (duration: 2 s)",
        '   └─ fail (reason: a "b" <c>)',
    ]
    assert "wait" not in saras_says("show", "m.yaml", "--depth", "0")
    mermaid = saras_says("show", "m.yaml", "--format", "mermaid")
    assert 'n4("fail (reason: a #34;b#34; #60;c#62;)")' in mermaid and "n2 --> n3" in mermaid
    dot = saras_says("show", "m.yaml", "--format", "dot")
    assert 'n4 [label="fail (reason: a \\"b\\" <c>)"' in dot and "n2 -> n3;" in dot


def test_export_and_import_but_never_over_their_input(saras_says):
    saras_says("export", "m.yaml", "-o", "m.xml")
    saras_says("import", "m.xml", "-o", "out/again.yaml")
    assert "wait (duration: 2000 ms)" in saras_says("show", "out/again.yaml")
    assert "being read" in saras_says("export", "m.yaml", "-o", "./m.yaml", status=2)
    assert Path("m.yaml").read_text() == MISSION


def test_a_new_project_checks_and_passes_its_tests(saras_says):
    saras_says("new", "My patrol")
    saras_says("check", "My patrol/my_patrol.yaml", "--plugin", "My patrol/leaves.py")
    tests = subprocess.run([sys.executable, "-m", "pytest", "My patrol"], capture_output=True)
    assert b"3 passed" in tests.stdout
    assert "exists already" in saras_says("new", "My patrol", status=2)
