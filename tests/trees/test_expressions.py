import math

import pytest

from saras import Pose
from saras.trees.evaluation import evaluate
from saras.trees.expressions import parse_expression
from saras.trees.ports import NoValue


def value_of(text, **board):
    return evaluate(parse_expression(text), {"n": 3, "goal": Pose(1, 2), "none": None, **board})


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("10 - 3 - 2", 5),
        ("-n % 2", 1),
        ("0x10 | 1 & 3", 17),
        ("20 cm + 1e-1", pytest.approx(0.3)),
        ("90deg", math.pi / 2),
        ("min(2 min, 500 ms)", 0.5),
        ("1 < $n <= 3", True),
        ("3 < n < 9", False),
        ("(1 < 2) == true", True),
        ("not n == 4 and n != 0", True),
        ("!n || false", False),
        ("n > 5 ? 'big' : n > 2 ? 'middling' : 'small'", "middling"),
        ("'bot ' .. n", "bot 3"),
        ("'a' + \"b\"", "ab"),
        ("goal.y + [4, 5][1]", 7),
        ("n in [1, 3]", True),
        ("len([]) + abs(-2) + max(1, 2) + round(1.6)", 6),
        ("has(n) && !has(missing) && !has(none)", True),
        ("false && missing", False),
        ("a := 2; a *= n; a -= 1;", 5),
    ],
)
def test_value(text, value):
    assert value_of(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "expected a value, found the end"),
        ("1 +", "expected a value"),
        ("1 2", "expected an operator, found '2'"),
        ("'open", "a quote is not closed"),
        ("1 := 2", "only a key can stand before ':='"),
        ("mx(1, 2)", "did you mean 'max'"),
        ("has(1)", "takes one key"),
        ("goal.__class__", "expected the name of a field"),
        ("__import__('os')", "unknown function"),
        ("goal.inverse()", "expected an operator"),
    ],
)
def test_bad_syntax(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_expression(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("missing + 1", r"nothing has written \$missing yet"),
        ("1 / 0", "division by zero"),
        ("'a' * 1000000000", "'a' is not a number"),
        ("goal.z", "has no attribute 'z'"),
        ("long .. long", "longer than the limit"),
    ],
)
def test_no_value(text, cause):
    with pytest.raises(NoValue, match=cause):
        value_of(text, long="x" * 60_000)


def test_repeated_squaring_cannot_fill_the_memory():
    assert value_of("n *= n; " * 40) == math.inf
