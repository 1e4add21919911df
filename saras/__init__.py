"""Behaviour-tree missions for mobile robots.

These names are public, with those of `saras.capabilities`, `saras.hardware`, `saras.testing` and
`saras.units`: see docs/api.md. Each is imported when first used, so that commands start quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from saras.behaviours.driving import Drive
    from saras.files import InputError
    from saras.geometry import Pose, Twist
    from saras.missions.library import open_mission
    from saras.missions.results import Result
    from saras.missions.run import Run
    from saras.missions.runner import Observer
    from saras.running import run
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
    "Drive",
    "Input",
    "InputError",
    "ManualClock",
    "Mission",
    "Observer",
    "Output",
    "Owns",
    "Pose",
    "Result",
    "Run",
    "Status",
    "Tree",
    "Twist",
    "Uses",
    "action",
    "condition",
    "open_mission",
    "run",
]

_OUTSIDE_TREES = {
    "Drive": "behaviours.driving",
    "InputError": "files",
    "Observer": "missions.runner",
    "Pose": "geometry",
    "Result": "missions.results",
    "Run": "missions.run",
    "Twist": "geometry",
    "open_mission": "missions.library",
    "run": "running",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'saras' has no attribute '{name}'")
    return getattr(importlib.import_module(f"saras.{_OUTSIDE_TREES.get(name, 'trees')}"), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
