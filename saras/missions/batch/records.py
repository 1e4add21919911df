"""One run of a batch, and what came of it."""

import math
import re
from numbers import Real
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict

from saras.missions.results import Result


class Trial(NamedTuple):
    """With the batch's settings, these fix a run. A mission with no robot has "" as its world."""

    world: str
    seed: int


class Record(BaseModel):
    """`claimed` is the mission's word, and `success` needs the referee's as well.

    The measurements are None for a run that crashed.
    """

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    world: str
    seed: int
    success: bool = False
    claimed: bool = False
    outcome: str
    reason: str
    verdict: str = ""
    contacts: int = 0
    least_clearance: float | None = None
    sim_time: float | None = None
    cpu_time: float | None = None
    measures: dict[str, float] = {}

    @classmethod
    def of(cls, trial: Trial, result: Result) -> "Record":
        referee = result.as_json()["referee"] or {}
        return cls(
            world=trial.world,
            seed=trial.seed,
            success=result.success,
            claimed=result.claimed,
            outcome=result.outcome,
            reason=result.reason,
            verdict=referee.get("reason", ""),
            contacts=len(referee.get("contacts", ())),
            least_clearance=referee.get("least_clearance"),
            sim_time=round(result.sim_time, 3),
            cpu_time=round(result.cpu_time, 3),
            measures={
                name: round(float(value), 6)
                for name, value in referee.get("measures", {}).items()
                if isinstance(value, Real) and math.isfinite(value)
            },
        )

    @classmethod
    def of_crash(cls, trial: Trial, reason: str) -> "Record":
        return cls(world=trial.world, seed=trial.seed, outcome="crashed", reason=reason)

    @property
    def trial(self) -> Trial:
        return Trial(self.world, self.seed)

    @property
    def speed(self) -> float | None:
        return self.sim_time / self.cpu_time if self.sim_time and self.cpu_time else None

    @property
    def false_claim(self) -> bool:
        return self.claimed and not self.success

    @property
    def failure(self) -> str:
        """Why it failed. A contact matters most, whatever the mission made of it."""
        if self.success:
            return ""
        if self.contacts:
            return f"contact: {self.verdict.partition(';')[0]}"
        if self.false_claim:
            return f"false claim: {self.verdict}"
        return f"{self.outcome}: {self.reason}" if self.reason else self.outcome

    @property
    def cause(self) -> str:
        """The failure without the figures that set one of its kind apart from the next."""
        return re.sub(r"(?<![\w.])-?\d+(\.\d+)?(e-?\d+)?", "#", self.failure)
