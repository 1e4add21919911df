"""From Python's annotations to port types, even where a name exists only under TYPE_CHECKING."""

from __future__ import annotations

import builtins
import enum
import inspect
import sys
import types
import typing
from collections.abc import Sequence
from typing import Annotated, Any, Literal

from saras.trees import port_types as kinds
from saras.trees.port_types import ANYTHING, PortType
from saras.units import Dimension

_SIMPLE: dict[Any, PortType] = {
    bool: kinds.Flag(),
    int: kinds.Whole(),
    float: kinds.Quantity(),
    str: kinds.Text(),
    object: ANYTHING,
    Any: ANYTHING,
}


class _Unloaded(type):
    """The class of a stand-in for a name that its module never imports at run time."""

    def __getitem__(cls, _: object) -> _Unloaded:
        return cls

    def __getattr__(cls, name: str) -> _Unloaded:
        if name.startswith("_"):
            raise AttributeError(name)
        return _Unloaded(name, (), {})


class _Names(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        return getattr(builtins, name, None) or _Unloaded(name, (), {})


def annotations_of(owner: Any) -> dict[str, Any]:
    """A class's own annotations, or a function's, as objects."""
    module = sys.modules.get(owner.__module__)
    names = _Names(getattr(owner, "__globals__", None) or (vars(module) if module else {}))
    resolved = {}
    for name, annotation in inspect.get_annotations(owner).items():
        source = getattr(annotation, "__forward_arg__", annotation)
        # This text is Python source from an imported module, never from a mission.
        resolved[name] = eval(source, {}, names) if isinstance(source, str) else annotation
    return resolved


def port_type(annotation: Any) -> PortType:
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is Annotated:
        for mark in arguments[1:]:
            if isinstance(mark, Dimension):
                return kinds.Quantity(mark.name, mark)
            if isinstance(mark, PortType):
                return mark
        return port_type(arguments[0])
    if origin is Literal:
        return _choice(arguments)
    if origin in (typing.Union, types.UnionType):
        others = [argument for argument in arguments if argument is not type(None)]
        inner = port_type(others[0]) if len(others) == 1 else ANYTHING
        return kinds.Maybe(f"{inner.name}, or null", inner) if others != [*arguments] else inner
    if (origin or annotation) in (list, Sequence) or (origin is tuple and ... in arguments):
        item = port_type(arguments[0]) if arguments else ANYTHING
        return kinds.Many("a list" if item == ANYTHING else f"a list, each {item.name}", item)
    if isinstance(annotation, typing.ForwardRef):
        return kinds.Opaque(annotation.__forward_arg__)
    return _class_type(origin or annotation)


def _class_type(cls: Any) -> PortType:
    if cls in _SIMPLE:
        return _SIMPLE[cls]
    if not isinstance(cls, type) or cls.__module__ in ("builtins", "collections.abc"):
        return ANYTHING
    if issubclass(cls, enum.Enum):
        return _choice(tuple(cls))
    if issubclass(cls, tuple) and hasattr(cls, "_fields"):
        hints = annotations_of(cls)
        fields = tuple((field, port_type(hints.get(field, Any))) for field in cls._fields)
        return kinds.Record(cls.__name__, class_names(cls), cls, fields)
    return kinds.Opaque(cls.__name__, class_names(cls))


def _choice(options: tuple[Any, ...]) -> PortType:
    return kinds.Choice("one of " + ", ".join(map(kinds.spelling, options)), options)


def class_names(cls: type) -> frozenset[str]:
    """Every name that an instance of the class answers to."""
    return frozenset(ancestor.__name__ for ancestor in cls.__mro__)
