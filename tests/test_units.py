import math

import pytest

from saras.units import ANGLE, DURATION, LENGTH, NUMBER, SPEED


@pytest.mark.parametrize(
    ("dimension", "written", "value"),
    [
        (LENGTH, 2, 2.0),
        (LENGTH, " 20cm ", 0.2),
        (LENGTH, "\N{MINUS SIGN}1e3 mm", -1.0),
        (ANGLE, "90°", math.pi / 2),
        (DURATION, "1.5 min", 90.0),
        (SPEED, "3.6 km/h", 1.0),
    ],
)
def test_quantities(dimension, written, value):
    assert dimension.parse(written) == pytest.approx(value)


@pytest.mark.parametrize(
    ("dimension", "written", "message"),
    [
        (LENGTH, "2 s", "'2 s' is a duration"),
        (LENGTH, "2 furlongs", "'furlongs' is not a unit"),
        (LENGTH, "0,5 m", "decimal comma; write 0.5 m"),
        (LENGTH, True, "expected a length, not True"),
        (LENGTH, "1e999", "finite"),
        (NUMBER, "2 m", "expected a plain number"),
    ],
)
def test_refusals(dimension, written, message):
    with pytest.raises(ValueError, match=message):
        dimension.parse(written)
