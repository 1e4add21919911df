"""The referees that a mission's `referee` key may name."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from saras.geometry import Pose

if TYPE_CHECKING:
    from saras.drivers.sim.referee import Verdict
    from saras.drivers.sim.simulation import Simulation

    Judge = Callable[[Simulation, Mapping[str, Any]], Verdict]


def _safety(simulation: Simulation, params: Mapping[str, Any]) -> Verdict:
    return simulation.referee.judge_safety()


def _rescue(simulation: Simulation, params: Mapping[str, Any]) -> Verdict:
    home = simulation.world.seeker
    berths = [Pose(*berth) for berth in params.get("berths", ())]
    return simulation.referee.judge_rescue(() if berths == [home] else berths)


JUDGES: dict[str, Judge] = {"safety": _safety, "rescue": _rescue}
