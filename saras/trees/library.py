"""The nodes that a mission may name: the built-in ones, and the leaves of any module."""

from __future__ import annotations

import functools
import inspect
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from types import ModuleType
from typing import Annotated, Any, get_origin

from py_trees.behaviour import Behaviour

from saras.files import InputError, did_you_mean
from saras.trees.annotations import annotations_of
from saras.trees.leaves import Action, Condition, Leaf, action
from saras.trees.node import Node
from saras.trees.nodes import basics, branches, calls, decorators, loops, nav2, parallels, sequences
from saras.trees.ports import NO_DEFAULT, Port, Role, declare, ports_of

_BUILT_IN = (sequences, parallels, branches, nav2, decorators, loops, basics)
_SHIPPED_LEAVES = "saras.behaviours."
ALIASES = {
    "retry": "retry_until_successful",
    "recovery_node": "recovery",
    "sleep": "wait",
    **{f"loop_{kind}": "loop" for kind in ("bool", "double", "int", "string")},
    **{f"switch{cases}": "switch" for cases in range(2, 7)},
}


@dataclass(frozen=True, eq=False)
class NodeType:
    """All that is known of a kind of node. `source` makes a leaf's own object."""

    name: str
    category: str  # control, decorator, action, condition or subtree
    node: type[Node]
    description: str = ""
    ports: Mapping[str, Port] = field(default_factory=dict)
    needs: tuple[Port, ...] = ()
    source: Any = None
    module: str = ""
    xml_id: str = ""  # of a declared node


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def camel_case(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in name.split("_"))


@functools.cache
def node_type(cls: Any) -> NodeType:
    """Describe a built-in node, an Action, a Condition or an ordinary py_trees behaviour."""
    source: Any = cls
    node: type[Node]
    if issubclass(cls, Node):
        most = cls.arity[1]
        category = {0: "action", 1: "decorator"}.get(most, "control")
        category = "condition" if cls is basics.ScriptCondition else category
        node, ports = cls, ports_of(source)
    elif issubclass(cls, Action):
        category, node, ports = "action", calls.ActionNode, ports_of(source)
    elif issubclass(cls, Condition):
        category, node, ports = "condition", calls.ConditionNode, ports_of(source)
    else:
        category, node, (ports, source) = "action", calls.BehaviourNode, _constructor(cls)
    if issubclass(cls, Leaf):
        _refuse_incomplete(cls)
    return NodeType(
        name=snake_case(cls.__name__),
        category=category,
        node=node,
        description=inspect.cleandoc(cls.__doc__ or ""),
        ports={name: port for name, port in ports.items() if not port.is_capability},
        needs=tuple(port for port in ports.values() if port.is_capability),
        source=source,
        module=cls.__module__,
    )


def _refuse_incomplete(leaf: type) -> None:
    base, method = (Action, "step") if issubclass(leaf, Action) else (Condition, "check")
    if getattr(leaf, method, None) in (None, getattr(base, method)):
        raise TypeError(f"it has no {method}() method; if it is only a base, say abstract=True")
    inspect.signature(leaf).bind()  # a leaf is made with no arguments


def _constructor(cls: Any) -> tuple[dict[str, Port], Any]:
    parameters, hints = inspect.signature(cls).parameters, annotations_of(cls.__init__)
    ports = {}
    for name, parameter in parameters.items():
        if name != "name" and parameter.kind not in (
            parameter.VAR_KEYWORD,
            parameter.VAR_POSITIONAL,
        ):
            default = NO_DEFAULT if parameter.default is parameter.empty else parameter.default
            if port := declare(name, Annotated[hints.get(name, object), Role.INPUT], default):
                ports[port.name] = port
    takes_name = "name" in parameters or any(p.kind is p.VAR_KEYWORD for p in parameters.values())
    return ports, lambda name, **values: cls(name=name, **values) if takes_name else cls(**values)


class Library(Mapping[str, NodeType]):
    """Node types by name."""

    def __init__(self, modules: Iterable[ModuleType] = ()) -> None:
        self._types: dict[str, NodeType] = {}
        for module in (*_BUILT_IN, *modules):
            self.scan(module)

    def scan(self, module: ModuleType) -> None:
        """Add the leaves that a module defines, and any others that its `__all__` lists."""
        exported = getattr(module, "__all__", ())
        for name, member in list(vars(module).items()):
            if name.startswith("_") or not _is_node(member):
                continue
            if member.__module__ == module.__name__ or name in exported:
                self.add(member)

    def add(self, cls: Any) -> None:
        """A leaf may take the place of a shipped leaf, but not of any other node."""
        cls = action(cls) if inspect.isfunction(cls) else cls
        if not _is_node(cls):
            raise InputError(f"{cls!r} is not a leaf, a function or a py_trees behaviour")
        try:
            new = node_type(cls)
        except (AttributeError, SyntaxError, TypeError, ValueError) as error:
            cause = f"{cls.__name__} cannot be a node: {error}"
            raise InputError(
                cause, getattr(sys.modules.get(cls.__module__), "__file__", None)
            ) from None
        old = self.get(new.name)
        if old and old.module != new.module and not old.module.startswith(_SHIPPED_LEAVES):
            raise InputError(f"both {old.module} and {new.module} define the node '{new.name}'")
        self._types[new.name] = new

    def find(self, name: str) -> NodeType:
        if name not in self:
            raise InputError(f"unknown node '{name}'{did_you_mean(name, self)}")
        return self[name]

    def __getitem__(self, name: str) -> NodeType:
        return self._types[name if name in self._types else ALIASES.get(name, name)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._types)

    def __len__(self) -> int:
        return len(self._types)


def _is_node(member: object) -> bool:
    if not isinstance(member, type) or get_origin(member):  # list[int] is a type in Python 3.10
        return False
    if issubclass(member, Leaf):
        return not member.abstract
    if issubclass(member, Node):
        return member.step is not Node.step
    return issubclass(member, Behaviour) and not inspect.isabstract(member)
