"""Which nodes of a mission, and which of their outcomes, the tests never reached."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from saras.trees import Mission
from saras.trees.nodes.basics import Finish
from saras.trees.plan import Plan
from saras.trees.structure import possible_endings

Spot = tuple[str, int, int, str]  # a node's file, line, column and name
Rows = list[tuple[Spot, list[str], list[str]]]


class Coverage:
    """Give one to every trial. A node of a subtree counts once, however often that is called."""

    def __init__(self) -> None:
        self._wanted: dict[Spot, set[str]] = {}
        self._seen: dict[Spot, set[str]] = {}

    def expect(self, mission: Mission) -> None:
        endings = possible_endings(mission.plan)
        for plan in list(mission.plan.walk())[1:]:
            # How a branch ends follows from its leaves, and a finish has only to be reached.
            is_leaf = not plan.children and plan.type.node is not Finish
            self._wanted.setdefault(_spot(plan), set()).update(endings[plan] if is_leaf else ())

    def record(self, plan: Plan, event: str) -> None:
        self._seen.setdefault(_spot(plan), set()).add(event)

    def unreached(self) -> list[str]:
        """The nodes that were never ticked, as "file:line: name"."""
        return [_where(spot) for spot in sorted(self._wanted) if not self._seen.get(spot)]

    def unseen_outcomes(self) -> list[str]:
        """The leaves that were ticked but never ended in some way that they can."""
        return [
            f"{_where(spot)} never ended in {' or '.join(sorted(missing))}"
            for spot, wanted in sorted(self._wanted.items())
            if self._seen.get(spot) and (missing := wanted - self._seen[spot])
        ]

    def report(self) -> str:
        unreached = [f"{where} was never reached" for where in self.unreached()]
        total = len(self._wanted)
        summary = f"{total - len(unreached)} of {total} nodes reached"
        return "\n".join([*unreached, *self.unseen_outcomes(), summary])

    def rows(self) -> Rows:
        """Plain data, for another process to `merge`."""
        return [(s, sorted(w), sorted(self._seen.get(s, ()))) for s, w in self._wanted.items()]

    def merge(self, rows: Iterable[tuple[Spot, list[str], list[str]]]) -> None:
        for spot, wanted, seen in rows:
            self._wanted.setdefault(spot, set()).update(wanted)
            self._seen.setdefault(spot, set()).update(seen)


def _spot(plan: Plan) -> Spot:
    return str(plan.place.path), plan.place.line, plan.place.column, plan.name


def _where(spot: Spot) -> str:
    path, line, _, name = spot
    shown = Path(path).relative_to(Path.cwd()) if Path(path).is_relative_to(Path.cwd()) else path
    return f"{shown}:{line}: {name}"
