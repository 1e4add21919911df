"""Quantities with units.

Saras computes in metres, radians and seconds. `Metres` and its siblings are plain floats to the
type checker, and tell a port or a file's field which units it may be written in, so that "20 cm"
becomes 0.2 and "20 s" is refused.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any

__all__ = [
    "Hertz",
    "Metres",
    "MetresPerSecond",
    "MetresPerSecondSquared",
    "Radians",
    "RadiansPerSecond",
    "RadiansPerSecondSquared",
    "Seconds",
]

_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_QUANTITY = re.compile(rf"({_NUMBER})\s*([^\d\s.,].*)?")
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+\s*\S*")


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity, with the size of each of its units. The first unit is the default."""

    name: str
    units: Mapping[str, float] = field(compare=False, repr=False)

    def parse(self, written: object) -> float:
        """The value in the default unit. Raises ValueError, with the cause, if there is none."""
        number, unit = split_quantity(written, self.name)
        if unit is None:
            return number
        if unit in self.units:
            return _finite(number * self.units[unit], written)
        other = dimension_of(unit)
        found = f"{written!r} is {other.name}" if other else f"{unit!r} is not a unit"
        choices = f" ({', '.join(self.units)})" if self.units else ""
        raise ValueError(f"expected {self.name}{choices}, but {found}")

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_before_validator_function(self.parse, handler(source))


def split_quantity(written: object, expected: str = "a number") -> tuple[float, str | None]:
    """The number and the unit, if any, of something such as 0.2 or "20 cm"."""
    if isinstance(written, str):
        text = written.strip().replace("\N{MINUS SIGN}", "-")
        if match := _QUANTITY.fullmatch(text):
            return _finite(match[1], written), match[2]
        if _DECIMAL_COMMA.fullmatch(text):
            raise ValueError(f"{text!r} has a decimal comma; write {text.replace(',', '.')}")
    elif hasattr(written, "__float__") and not isinstance(written, bool):
        return _finite(written, written), None
    raise ValueError(f"expected {expected}, not {'nothing' if written is None else repr(written)}")


def _finite(number: Any, written: object) -> float:
    try:
        value = float(number)
    except (OverflowError, TypeError):
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"expected a finite number, not {written}")
    return value


def dimension_of(unit: str) -> Dimension | None:
    return next((dimension for dimension in DIMENSIONS if unit in dimension.units), None)


_DEGREE = math.pi / 180

NUMBER = Dimension("a plain number", {})
LENGTH = Dimension("a length", {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0})
ANGLE = Dimension("an angle", {"rad": 1.0, "deg": _DEGREE, "°": _DEGREE})
DURATION = Dimension("a duration", {"s": 1.0, "ms": 0.001, "min": 60.0, "h": 3600.0})
SPEED = Dimension("a speed", {"m/s": 1.0, "cm/s": 0.01, "mm/s": 0.001, "km/h": 1 / 3.6})
TURN_RATE = Dimension(
    "a rate of turn", {"rad/s": 1.0, "deg/s": _DEGREE, "°/s": _DEGREE, "rpm": math.tau / 60}
)
ACCELERATION = Dimension("an acceleration", {"m/s2": 1.0, "m/s^2": 1.0, "m/s²": 1.0})
TURN_ACCELERATION = Dimension(
    "an angular acceleration", {"rad/s2": 1.0, "rad/s^2": 1.0, "rad/s²": 1.0, "deg/s2": _DEGREE}
)
FREQUENCY = Dimension("a frequency", {"Hz": 1.0, "hz": 1.0, "kHz": 1000.0})
DIMENSIONS = (LENGTH, ANGLE, DURATION, SPEED, TURN_RATE, ACCELERATION, TURN_ACCELERATION, FREQUENCY)

Metres = Annotated[float, LENGTH]
Radians = Annotated[float, ANGLE]
Seconds = Annotated[float, DURATION]
MetresPerSecond = Annotated[float, SPEED]
RadiansPerSecond = Annotated[float, TURN_RATE]
MetresPerSecondSquared = Annotated[float, ACCELERATION]
RadiansPerSecondSquared = Annotated[float, TURN_ACCELERATION]
Hertz = Annotated[float, FREQUENCY]
