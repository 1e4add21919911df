"""Behaviour trees: YAML, then a checked description, then a py_trees tree. Knows no robot."""

from py_trees.common import Status

from saras.trees.clock import Clock, ManualClock
from saras.trees.leaves import Action, Condition, action, condition
from saras.trees.mission import Mission
from saras.trees.ports import Input, Output, Owns, Uses
from saras.trees.tree import Tree

__all__ = [
    "Action",
    "Clock",
    "Condition",
    "Input",
    "ManualClock",
    "Mission",
    "Output",
    "Owns",
    "Status",
    "Tree",
    "Uses",
    "action",
    "condition",
]
