"""Any value as a short line of text. However large or odd it is, this is quick and never raises."""

import dataclasses
import enum
import reprlib
from collections.abc import Iterable
from typing import Any

import numpy as np

LONGEST = 200


class _Brief(reprlib.Repr):
    def __init__(self) -> None:
        super().__init__()
        self.maxlevel, self.maxstring, self.maxother = 3, LONGEST, LONGEST

    def repr1(self, x: Any, level: int) -> str:
        if isinstance(x, float | np.floating):
            return _number(float(x))
        if x is None or isinstance(x, bool | np.bool_):
            return "null" if x is None else str(x).lower()
        if isinstance(x, enum.Enum):
            return x.name
        if isinstance(x, np.ndarray):
            return self.repr1(x.tolist(), level) if x.size <= self.maxlist else f"array{x.shape}"
        if isinstance(x, tuple) and hasattr(x, "_fields"):
            return self._record(x, x._fields, level)
        if dataclasses.is_dataclass(x) and not isinstance(x, type):
            return self._record(x, (f.name for f in dataclasses.fields(x) if f.repr), level)
        if not any("__repr__" in vars(kind) for kind in type(x).__mro__[:-1]):
            return type(x).__name__  # an address would differ from run to run
        return super().repr1(x, level)

    def _record(self, record: object, names: Iterable[str], level: int) -> str:
        fields = (f"{name}={self.repr1(getattr(record, name), level - 1)}" for name in names)
        return f"{type(record).__name__}({', '.join(fields) if level > 0 else '...'})"


def _number(value: float) -> str:
    """To the thousandth, unless that would hide it or spell out a huge one."""
    return f"{value:.3f}".rstrip("0").rstrip(".") if 0.001 <= abs(value) < 1e12 else f"{value:.2g}"


_brief = _Brief().repr


def describe(value: object) -> str:
    try:
        text = value if isinstance(value, str) else _brief(value)
    except Exception:  # a user's class may do anything
        return type(value).__name__
    return text if len(text) <= LONGEST else f"{text[: LONGEST - 1]}…"
