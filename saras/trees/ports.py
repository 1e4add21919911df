"""Ports: the one declaration from which a node's checks, documents and schema all follow.

    class GoTo(Action):
        goal: Input[Pose]
        tolerance: Input[Metres] = 0.05
        route: Output[Route]
        navigator: Uses[Navigator]
        wheels: Owns[Wheels]

To a type checker each is simply its inner type.
"""

from __future__ import annotations

import enum
import functools
import typing
from dataclasses import dataclass
from typing import Annotated, Any, Protocol, TypeAlias, TypeVar

from saras.trees.annotations import annotations_of, port_type
from saras.trees.port_types import Code, Maybe, PortType


class Role(enum.Enum):
    INPUT = "input"
    OUTPUT = "output"
    INOUT = "inout"
    USES = "uses"
    OWNS = "owns"


T = TypeVar("T")
Input: TypeAlias = Annotated[T, Role.INPUT]
Output: TypeAlias = Annotated[T, Role.OUTPUT]
Uses: TypeAlias = Annotated[T, Role.USES]
Owns: TypeAlias = Annotated[T, Role.OWNS]

Test = Annotated[object, Code()]
Statements = Annotated[object, Code("assignments", may_assign=True)]

NO_DEFAULT: Any = object()
_RESERVED = {"name", "child", "children", "clock", "start", "step", "halt", "fail", "check", "deny"}


class NoValue(Exception):
    """A port or an expression has no usable value just now, so its node fails."""


class Wire(Protocol):
    """What joins one node's port to the blackboard."""

    def read(self) -> Any: ...

    def write(self, value: Any) -> None: ...


@dataclass(frozen=True)
class Port:
    """A declared port. On a node's class it is also the attribute that reads and writes it."""

    attribute: str
    role: Role
    type: PortType
    default: Any = NO_DEFAULT

    @property
    def name(self) -> str:
        """As a mission spells it: `if_` is `if`."""
        return self.attribute.rstrip("_")

    @property
    def is_capability(self) -> bool:
        return self.role in (Role.USES, Role.OWNS)

    @property
    def required(self) -> bool:
        return self.role is not Role.OUTPUT and self.default is NO_DEFAULT

    @property
    def capability(self) -> str:
        """The name of the class that a `Uses` or `Owns` port asks for."""
        return (self.type.inner if isinstance(self.type, Maybe) else self.type).name

    def __get__(self, node: Any, owner: Any = None) -> Any:
        return self if node is None else node._wires[self.attribute].read()

    def __set__(self, node: Any, value: Any) -> None:
        node._wires[self.attribute].write(value)


def declare(name: str, annotation: Any, default: Any) -> Port | None:
    """The port that an annotation declares, if it declares one."""
    marks = typing.get_args(annotation)[1:] if typing.get_origin(annotation) is Annotated else ()
    role = next((mark for mark in marks if isinstance(mark, Role)), None)
    if role is None:
        return None
    kind = port_type(annotation)
    if default is NO_DEFAULT and isinstance(kind, Maybe):
        default = None
    return Port(name, role, kind, default)


@functools.cache
def ports_of(cls: type) -> dict[str, Port]:
    """A class's ports, with those of its bases, by the names that a mission uses."""
    annotations: dict[str, Any] = {}
    for ancestor in reversed(cls.__mro__):
        annotations |= annotations_of(ancestor)
    ports = {}
    for name, annotation in annotations.items():
        default = getattr(cls, name, NO_DEFAULT)
        port = declare(name, annotation, default.default if isinstance(default, Port) else default)
        if port and name in _RESERVED:
            raise TypeError(f"a port cannot be called '{name}'")
        if port:
            ports[port.name] = port
            if not port.is_capability:
                setattr(cls, name, port)
    return ports
