import pytest

from saras.files import InputError
from saras.files.yaml_reader import parse_yaml


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("[1e-3, 010, 0x1f, .5, +2]", [0.001, 10, 31, 0.5, 2]),
        ("[on, no, 1:30, 2024-01-02, '1']", ["on", "no", "1:30", "2024-01-02", "1"]),
        ("[TRUE, null, ~]", [True, None, None]),
        ("{1: a, no: b}", {"1": "a", "no": "b"}),
        ("[1,2]", [1, 2]),
        ("a:\N{NO-BREAK SPACE}1", {"a": 1}),
        ("- &a {x: 1, y: 1}\n- {<<: *a, y: 2}", [{"x": 1, "y": 1}, {"x": 1, "y": 2}]),
        ("---\na: 1\n---\n", {"a": 1}),
    ],
)
def test_values(text, value):
    assert parse_yaml(text, "f").plain() == value


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\na: 2", "f:2:1: duplicate key 'a'"),
        ("a:\n\tb: 1", "f:2:1: this line is indented with a tab"),
        ("[1,55, 0,31]", "'1,55' looks like a decimal comma"),
        ("```yaml\na: 1\n```", "a Markdown fence"),
        ("a: [1", "not valid YAML"),
        ("a: 1\n---\nb: 2", "a second document"),
        ("a: &x [*x]", "names no finished anchor"),
        ("a: !!python/name:os.system", "is not allowed"),
        ("a: \x07", "f:1:4: control character U\\+0007"),
        ("[a]: 1", "a key must be a name"),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(InputError, match=message):
        parse_yaml(text, "f")


def test_a_place_inside_a_block_of_text():
    block = parse_yaml("maze: |\n    ab\n    cd\n", "f").entries["maze"]
    assert block.place_within(2, 2)[1:] == (3, 6, "    cd")
