"""Behaviour-tree missions for mobile robots.

These names, `saras.testing` and `saras.units` are what a mission's author needs. Each is imported
when it is first used, so that every command starts quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from saras.files import InputError
    from saras.geometry import Pose, Twist
    from saras.missions.library import open_mission
    from saras.trees import (
        Action,
        Condition,
        Input,
        ManualClock,
        Mission,
        Output,
        Owns,
        Status,
        Tree,
        Uses,
        action,
        condition,
    )

__all__ = [
    "Action",
    "Condition",
    "Input",
    "InputError",
    "ManualClock",
    "Mission",
    "Output",
    "Owns",
    "Pose",
    "Status",
    "Tree",
    "Twist",
    "Uses",
    "action",
    "condition",
    "open_mission",
]

_OUTSIDE_TREES = {
    "InputError": "files",
    "Pose": "geometry",
    "Twist": "geometry",
    "open_mission": "missions.library",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'saras' has no attribute '{name}'")
    return getattr(importlib.import_module(f"saras.{_OUTSIDE_TREES.get(name, 'trees')}"), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
