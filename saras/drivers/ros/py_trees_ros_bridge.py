"""py_trees_ros, where it is installed: its tree around ours, and its behaviours inside."""

import importlib
import operator
import warnings
from collections.abc import Callable, Mapping
from functools import partial, reduce
from types import ModuleType
from typing import Any

from py_trees.behaviour import Behaviour
from py_trees.blackboard import Blackboard
from py_trees.common import ClearingPolicy, Status
from py_trees.visitors import VisitorBase

from saras.drivers.middleware import Errand, ErrandFailed
from saras.drivers.ros import fields
from saras.drivers.ros.node import LATCHED, RELIABLE, SENSOR, RosNode
from saras.files import did_you_mean

_QOS = {"sensor": SENSOR, "reliable": RELIABLE, "latched": LATCHED}
_CHOICES: dict[str, Mapping[str, object]] = {
    "qos_profile": _QOS,
    "static_qos_profile": _QOS,
    "clearing_policy": {policy.name.lower(): policy for policy in ClearingPolicy},
    "comparison_operator": {
        name: getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge")
    },
}
# For each argument that names a type: its folder, and the part of it that a behaviour sends.
_TYPES = {
    "topic_type": ("msg", ()),
    "service_type": ("srv", ("Request",)),
    "action_type": ("action", ("Goal",)),
}
_MESSAGES = ("action_goal", "service_request")


def _installed() -> ModuleType | None:
    try:
        return importlib.import_module("py_trees_ros")
    except ImportError as error:
        if error.name != "py_trees_ros":
            warnings.warn(f"py_trees_ros is installed, but is not used: {error}", stacklevel=1)
        return None


def host(root: Behaviour, ros: RosNode) -> Callable[[], None]:
    """Set a tree up with the node. Returns the function that ticks it."""
    package = _installed()
    if package is None:
        for behaviour in root.iterate():
            behaviour.setup(node=ros.node)
        return root.tick_once
    # Its `shutdown` is never called: that would destroy the node while the wheels still need it.
    tree = package.trees.BehaviourTree(root)
    tree.setup(node=ros.node, visitor=VisitorBase())  # its default visitor logs every node
    # Its own formatter raises on a tuple, and every pose is one.
    package.blackboard.SubBlackboard.__str__ = _list_variables
    tree.post_tick_handlers = [partial(_harmlessly, each) for each in tree.post_tick_handlers]
    tick: Callable[[], None] = tree.tick
    return tick


def _list_variables(view: Any) -> str:
    values = {name: Blackboard.get(name) for name in view.variable_names if Blackboard.exists(name)}
    return "\n".join(f"    {name}: {values[name]}" for name in sorted(values))


def _harmlessly(handler: Callable[[Any], None], tree: Any) -> None:
    """To be watched must never end a mission."""
    try:
        handler(tree)
    except Exception as error:
        warnings.warn(f"py_trees_ros cannot serve a watcher: {error!r}", stacklevel=1)


class GuestBehaviour:
    """One use of a py_trees_ros behaviour. It is made anew only when its arguments change."""

    def __init__(self, ros: RosNode, frame: str) -> None:
        self._ros, self._frame = ros, frame
        self._recipe: object = None
        self._sends: Any = None
        self._behaviour: Behaviour

    def prepare(self, name: str, arguments: Mapping[str, Any], keys: Mapping[str, Any]) -> None:
        if not (isinstance(arguments, Mapping) and isinstance(keys, Mapping)):
            raise ValueError("'with' and 'reads' are mappings, as in {topic_name: scan}")
        if (name, arguments) != self._recipe:
            self._make(name, arguments)
            self._recipe = name, dict(arguments)
        for key, value in keys.items():
            Blackboard.set(key, self._message(value) if self._sends else value)

    def run(self) -> Errand:
        behaviour = self._behaviour
        try:
            behaviour.tick_once()
            while behaviour.status is Status.RUNNING:
                yield behaviour.feedback_message
                behaviour.tick_once()
        except GeneratorExit:
            behaviour.stop(Status.INVALID)
            raise
        if behaviour.status is not Status.SUCCESS:
            raise ErrandFailed(behaviour.feedback_message or f"{behaviour.name} failed")
        written = {key for client in behaviour.blackboards for key in client.write}
        held = written & Blackboard.storage.keys()
        return {key.lstrip("/"): fields.plain(Blackboard.storage[key]) for key in held}

    def _make(self, name: str, written: Mapping[str, Any]) -> None:
        cls, arguments = _find_behaviour(name), dict(written)
        for key in arguments.keys() & _TYPES:
            folder, part = _TYPES[key]
            arguments[key] = fields.find_type(str(written[key]), folder)
            self._sends = reduce(getattr, part, arguments[key])
        for key in arguments.keys() & _CHOICES:
            if str(written[key]) not in _CHOICES[key]:
                raise ValueError(f"{key} is one of {', '.join(_CHOICES[key])}")
            arguments[key] = _CHOICES[key][written[key]]
        for key in arguments.keys() & _MESSAGES if self._sends else ():
            arguments[key] = self._message(written[key])
        try:
            self._behaviour = cls(**{"name": name, **arguments})
            self._behaviour.setup(node=self._ros.node)
        except Exception as error:  # whatever it makes of wrong arguments, or of a missing server
            raise ValueError(f"{name} cannot be set up: {error}") from None

    def _message(self, values: object) -> Any:
        return fields.build(self._sends, values, self._frame)


def _find_behaviour(name: str) -> Any:
    package = _installed()
    if package is None:
        raise ValueError("py_trees_ros is not installed: apt install ros-$ROS_DISTRO-py-trees-ros")
    known = {
        f"{module_name}.{class_name}": cls
        for module_name, module in vars(package).items()
        if isinstance(module, ModuleType)
        for class_name, cls in vars(module).items()
        if isinstance(cls, type) and issubclass(cls, Behaviour)
    }
    if name not in known:
        raise ValueError(f"py_trees_ros has no behaviour '{name}'{did_you_mean(name, known)}")
    return known[name]
