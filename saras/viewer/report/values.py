"""Any value as a short line of text. However large or odd it is, this is quick and never raises."""

import dataclasses
import enum
import operator
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from saras.geometry import Pose

LONGEST = 200
_SHORT_LIST = 32
_ABSENT = object()
_REALS = (float, np.floating)


class _Brief(reprlib.Repr):
    def __init__(self) -> None:
        super().__init__()
        self.maxlevel, self.maxstring, self.maxother = 3, LONGEST, LONGEST

    def repr1(self, x: Any, level: int) -> str:
        if isinstance(x, _REALS):
            return _number(float(x))
        if x is None or isinstance(x, bool | np.bool_):
            return "null" if x is None else str(x).lower()
        if isinstance(x, enum.Enum):
            return x.name
        if isinstance(x, np.ndarray):
            return self.repr1(x.tolist(), level) if x.size <= self.maxlist else f"array{x.shape}"
        if isinstance(x, Pose):
            return self.repr1(list(x), level + 1)  # as a mission would write it
        if isinstance(x, tuple) and hasattr(x, "_fields"):
            return self._record(x, x._fields, level)
        if _defines(x, "__str__") and not isinstance(x, str):
            return str(x)
        if dataclasses.is_dataclass(x) and not isinstance(x, type):
            return self._record(x, (f.name for f in dataclasses.fields(x) if f.repr), level)
        if not _defines(x, "__repr__"):
            return type(x).__name__  # an address would differ from run to run
        return super().repr1(x, level)

    def _record(self, record: object, names: Iterable[str], level: int) -> str:
        fields = (f"{name}={self.repr1(getattr(record, name), level - 1)}" for name in names)
        return f"{type(record).__name__}({', '.join(fields) if level > 0 else '...'})"


def _defines(value: object, method: str) -> bool:
    return getattr(type(value), method) is not getattr(object, method)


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


class Descriptions:
    """Follows a mapping, whose values may be replaced or changed in place."""

    def __init__(self) -> None:
        self._texts: dict[str, str] = {}
        self._fixed: dict[str, object] = {}  # the values that cannot change in place
        self._lists: dict[str, list[object]] = {}  # and copies of short lists of such values

    def changes_in(self, values: Mapping[str, object]) -> dict[str, str | None]:
        """The keys that read differently from last time. One that has gone is None."""
        gone = set(self._texts)
        changes: dict[str, str | None] = {}
        for key in values:
            gone.discard(key)
            value = values[key]
            if self._fixed.get(key, _ABSENT) is value or _same_items(self._lists.get(key), value):
                continue
            self._remember(key, value)
            if (text := describe(value)) != self._texts.get(key):
                changes[key] = self._texts[key] = text
        for key in sorted(gone):
            self._remember(key, _ABSENT)
            del self._texts[key]
            changes[key] = None
        return changes

    def _remember(self, key: str, value: object) -> None:
        self._fixed[key] = value if _is_fixed(value) else _ABSENT
        self._lists.pop(key, None)
        if type(value) is list and len(value) <= _SHORT_LIST and all(map(_is_fixed, value)):
            self._lists[key] = value.copy()


def _same_items(copy: list[object] | None, value: object) -> bool:
    if copy is None or type(value) is not list:
        return False
    return len(copy) == len(value) and all(map(operator.is_, copy, value))


def _is_fixed(value: object) -> bool:
    frozen = getattr(getattr(type(value), "__dataclass_params__", None), "frozen", False)
    return frozen or isinstance(value, str | int | float | tuple | None)
