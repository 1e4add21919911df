"""The types of ports: how each reads a value, which other types it accepts, and its schema."""

from __future__ import annotations

import enum
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from saras.files import did_you_mean
from saras.units import NUMBER, Dimension, split_quantity

Schema = dict[str, Any]


@dataclass(frozen=True)
class PortType:
    """Any value at all. Subclasses narrow it."""

    name: str = "anything"

    def convert(self, value: Any) -> Any:
        """The value as a leaf should see it. Raises ValueError, with the cause, if it cannot be."""
        return value

    def parts(self, value: list[Any] | dict[str, Any]) -> list[tuple[Any, PortType]]:
        """The members of a list or a mapping, each with the type that it should have."""
        if type(self) is not PortType:
            raise ValueError(f"expected {self.name}, not a list or a mapping")
        return [(part, self) for part in (value.values() if isinstance(value, dict) else value)]

    def accepts(self, written: PortType) -> bool:
        """Whether this port can read what a port of the other type writes."""
        if isinstance(written, Maybe):
            return self.accepts(written.inner)
        return ANYTHING in (self, written) or self._accepts(written)

    def _accepts(self, written: PortType) -> bool:
        return type(written) is type(self)

    def schema(self) -> Schema:
        return {}

    def _refuse(self, value: object, hint: str = "") -> ValueError:
        found = "nothing" if value is None else repr(value)[:60]
        return ValueError(f"expected {self.name}, not {found}{hint}")


ANYTHING = PortType()


@dataclass(frozen=True)
class Flag(PortType):
    name: str = "true or false"

    def convert(self, value: Any) -> bool:
        if type(value).__name__ not in ("bool", "bool_"):  # numpy has its own
            raise self._refuse(value)
        return bool(value)

    def schema(self) -> Schema:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Whole(PortType):
    name: str = "a whole number"

    def convert(self, value: Any) -> int:
        if type(value) is int:
            return value
        number, unit = split_quantity(value, self.name)
        if unit or not number.is_integer():
            raise self._refuse(value)
        return int(number)

    def schema(self) -> Schema:
        return {"type": "integer"}


@dataclass(frozen=True)
class Quantity(PortType):
    name: str = "a number"
    dimension: Dimension = NUMBER

    def convert(self, value: Any) -> float:
        if type(value) is float and math.isfinite(value):
            return value
        return self.dimension.parse(value)

    def _accepts(self, written: PortType) -> bool:
        if isinstance(written, Quantity):
            return self == written or NUMBER in (self.dimension, written.dimension)
        return isinstance(written, Whole)

    def schema(self) -> Schema:
        if not self.dimension.units:
            return {"type": "number"}
        units = "|".join(unit.replace("^", r"\^") for unit in self.dimension.units)
        return {"type": ["number", "string"], "pattern": rf"^[-+.\deE]+\s*({units})?$"}


@dataclass(frozen=True)
class Text(PortType):
    name: str = "text"

    def convert(self, value: Any) -> str:
        if not isinstance(value, str | int | float):
            raise self._refuse(value)
        return str(value)

    def _accepts(self, written: PortType) -> bool:
        return isinstance(written, Text | Choice | Whole)

    def schema(self) -> Schema:
        return {"type": ["string", "number", "boolean"]}


@dataclass(frozen=True)
class Code(PortType):
    """The text of an expression. Reading the port evaluates it."""

    name: str = "an expression"
    may_assign: bool = False

    def schema(self) -> Schema:
        return {"type": ["string", "boolean", "number"]}


@dataclass(frozen=True)
class Choice(PortType):
    """A Literal's values, or an Enum's members by their names in lower case."""

    options: tuple[Any, ...] = ()

    def convert(self, value: Any) -> Any:
        for option in self.options:
            if value is option or spelling(option) == str(value):
                return option
        raise self._refuse(value, did_you_mean(str(value), map(spelling, self.options)))

    def _accepts(self, written: PortType) -> bool:
        if isinstance(written, Choice):
            return set(written.options) <= set(self.options)
        return isinstance(written, Text | Whole)

    def schema(self) -> Schema:
        return {"enum": [spelling(o) if isinstance(o, enum.Enum) else o for o in self.options]}


def spelling(option: object) -> str:
    return option.name.lower() if isinstance(option, enum.Enum) else str(option)


@dataclass(frozen=True)
class Maybe(PortType):
    inner: PortType = ANYTHING

    def convert(self, value: Any) -> Any:
        return None if value is None else self.inner.convert(value)

    def parts(self, value: list[Any] | dict[str, Any]) -> list[tuple[Any, PortType]]:
        return self.inner.parts(value)

    def _accepts(self, written: PortType) -> bool:
        return self.inner.accepts(written)

    def schema(self) -> Schema:
        return {"anyOf": [self.inner.schema(), {"type": "null"}]}


@dataclass(frozen=True)
class Many(PortType):
    item: PortType = ANYTHING

    def convert(self, value: Any) -> list[Any]:
        return [kind.convert(item) for item, kind in self.parts(value)]

    def parts(self, value: Any) -> list[tuple[Any, PortType]]:
        value = _unpacked(value)
        if isinstance(value, str | Mapping) or not hasattr(value, "__len__"):
            raise self._refuse(value)
        return [(item, self.item) for item in value]

    def _accepts(self, written: PortType) -> bool:
        return isinstance(written, Many) and self.item.accepts(written.item)

    def schema(self) -> Schema:
        return {"type": "array", "items": or_key(self.item.schema())}


@dataclass(frozen=True)
class Opaque(PortType):
    """An object that only a leaf can make. Classes are matched by name, so none need be loaded."""

    ancestors: frozenset[str] = frozenset()

    def _accepts(self, written: PortType) -> bool:
        return isinstance(written, Opaque) and self.name in {written.name, *written.ancestors}

    def schema(self) -> Schema:
        return {"not": {}}


@dataclass(frozen=True)
class Record(Opaque):
    """A NamedTuple, written as a list or a mapping of its fields."""

    make: Any = None
    fields: tuple[tuple[str, PortType], ...] = ()

    def convert(self, value: Any) -> Any:
        if isinstance(value, self.make):
            return value
        types = dict(self.fields)
        return self.make(**{f: types[f].convert(part) for f, part in self._by_field(value).items()})

    def parts(self, value: list[Any] | dict[str, Any]) -> list[tuple[Any, PortType]]:
        return [(part, dict(self.fields)[field]) for field, part in self._by_field(value).items()]

    def _by_field(self, value: Any) -> Mapping[str, Any]:
        names = [field for field, _ in self.fields]
        expected = f"expected a {self.name} as [{', '.join(names)}]"
        value = _unpacked(value)
        if isinstance(value, list | tuple):
            if len(value) > len(names):
                raise ValueError(f"{expected}, not {len(value)} items")
            value = dict(zip(names, value, strict=False))
        if not isinstance(value, Mapping):
            raise ValueError(f"{expected}, not {'nothing' if value is None else repr(value)[:60]}")
        for field in value:
            if field not in names:
                raise ValueError(f"a {self.name} has no '{field}'{did_you_mean(field, names)}")
        if missing := [field for field in self._required() if field not in value]:
            raise ValueError(f"{expected}, but '{missing[0]}' is missing")
        return value

    def _required(self) -> list[str]:
        return [field for field, _ in self.fields if field not in self.make._field_defaults]

    def schema(self) -> Schema:
        fields = {field: or_key(kind.schema()) for field, kind in self.fields}
        as_list = {"items": list(fields.values()), "minItems": len(self._required())}
        as_mapping = {"properties": fields, "required": self._required()}
        limits = {"maxItems": len(fields), "additionalProperties": False}
        return {"type": ["array", "object"], **as_list, **as_mapping, **limits}


def _unpacked(value: Any) -> Any:
    """An imported tree may hold a list in BehaviorTree.CPP's way, as "1;2;3"."""
    return value.split(";") if isinstance(value, str) and ";" in value else value


def or_key(schema: Schema) -> Schema:
    """A value of that schema, or a $key in its place."""
    return {"anyOf": [schema, {"type": "string", "pattern": r"^\$"}]}
