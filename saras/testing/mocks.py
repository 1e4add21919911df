"""Stand-ins for a robot's drivers and capabilities."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple
from unittest.mock import MagicMock, create_autospec


class Command(NamedTuple):
    """One call that a leaf made on an actuator that it owns."""

    time: float
    actuator: str
    method: str
    arguments: tuple[Any, ...]


def mock(cls: type | str, **members: Any) -> Any:
    """A mock of a driver or a capability, which leaves receive in its place.

    A keyword that names a method gives its result, or a function to call; any other sets an
    attribute. Given a class, the mock refuses calls that the class would. Given only a name, it
    imports nothing and refuses nothing.
    """
    if isinstance(cls, str):
        double = MagicMock(**members)
        double.__class__ = type(cls, (), {})
        return double
    double = create_autospec(cls, instance=True)
    for name, value in members.items():
        if not callable(getattr(cls, name, None)):
            setattr(double, name, value)
        elif callable(value):
            getattr(double, name).side_effect = value
        else:
            getattr(double, name).return_value = value
    return double


class Tap:
    """Passes everything on to an actuator, and reports each call made through a handle."""

    def __init__(self, actuator: Any, report: Callable[[str, tuple[Any, ...]], None]) -> None:
        self._actuator, self._report = actuator, report

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        return self._actuator.__class__

    def handle(self) -> Tap:
        has_handles = hasattr(self._actuator, "handle")
        return Tap(self._actuator.handle() if has_handles else self._actuator, self._report)

    def release(self) -> None:
        if hasattr(self._actuator, "handle") or hasattr(self._actuator, "release"):
            self._actuator.release()

    def __getattr__(self, name: str) -> Any:
        member = getattr(self._actuator, name)
        if not callable(member):
            return member

        def call(*arguments: Any, **keywords: Any) -> Any:
            self._report(name, (*arguments, *keywords.values()))
            return member(*arguments, **keywords)

        return call
