"""What leaves may ask of ROS. A robot whose back end is `ros` has this capability."""

from collections.abc import Generator, Mapping
from typing import Any, Protocol

Errand = Generator[str, None, Any]
"""Yields what it is waiting for once a tick, and returns its result. Closing it cancels it."""


class ErrandFailed(Exception):
    """The message says why, in words for the user."""


class Ros(Protocol):
    """Types go by name, as in std_msgs/msg/String, and messages are mappings of their fields."""

    def publish(self, topic: str, kind: str, message: object, latched: bool) -> Errand: ...

    def receive(self, topic: str, kind: str, matching: object, fresh: bool) -> Errand: ...

    def call(self, service: str, kind: str, request: object, patience: float) -> Errand: ...

    def perform(self, action: str, kind: str, goal: object, patience: float) -> Errand: ...

    def behave(
        self, owner: object, name: str, arguments: Mapping[str, Any], keys: Mapping[str, Any]
    ) -> Errand:
        """Run a behaviour of py_trees_ros. Each owner keeps its own from one run to the next."""
