"""What a run is asked to be, and what came of it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from saras.drivers.sim.referee import Verdict
    from saras.missions.library import Plugin

CRITICAL_FAILURE = "critical_failure"


@dataclass(frozen=True)
class RunSpec:
    """The arguments of `saras run`. In the simulator they fix a run exactly."""

    mission: str
    world: str | None = None
    robot: str | None = None
    seed: int = 0
    camera: Literal["rendered", "geometric"] = "rendered"
    settings: tuple[str, ...] = ()
    plugins: tuple[Plugin, ...] = ()
    time_limit: float | None = None
    ros_args: tuple[str, ...] = ()
    saved_map: str | None = None
    keep_files: bool = True  # those that the mission writes
    capabilities: tuple[object, ...] = ()  # the caller's own, for every robot


@dataclass(frozen=True)
class Result:
    """`claimed` is the mission's own word. `verdict` is the referee's, if the run was simulated.

    `explanation` leads from the tree's root to what made it fail, and `error` is the traceback of
    an exception that ended the run.
    """

    spec: RunSpec
    claimed: bool
    outcome: str
    reason: str
    states: tuple[str, ...]
    sim_time: float
    cpu_time: float
    verdict: Verdict | None = None
    explanation: str = ""
    error: str = ""
    interrupted: bool = False

    @property
    def success(self) -> bool:
        return self.claimed and (self.verdict is None or self.verdict.success)

    def as_json(self) -> dict[str, Any]:
        return {
            "mission": self.spec.mission,
            "world": self.spec.world,
            "seed": self.spec.seed,
            "success": self.success,
            "outcome": self.outcome,
            "reason": self.reason,
            "states": list(self.states),
            "sim_time": round(self.sim_time, 3),
            "referee": self.verdict and _verdict_as_json(self.verdict),
        }


def _verdict_as_json(verdict: Verdict) -> dict[str, Any]:
    clearance = verdict.least_clearance
    return {
        "success": verdict.success,
        "reason": verdict.reason,
        "contacts": [contact._asdict() for contact in verdict.contacts],
        "least_clearance": round(clearance, 4) if math.isfinite(clearance) else None,
        "distances": {name: round(metres, 4) for name, metres in verdict.distances.items()},
        "measures": dict(verdict.measures),
    }
