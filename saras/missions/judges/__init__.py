"""The referees that a mission's `referee` key may name.

Each is a module here, with a function `judge(simulation, run) -> Verdict`. From the run it takes
only what was asked (the parameters) and what was handed in (such as a map), never a robot's word.
"""

from __future__ import annotations

import importlib
import pkgutil
from typing import TYPE_CHECKING

from saras.files import did_you_mean

if TYPE_CHECKING:
    from saras.drivers.sim.referee import Verdict
    from saras.drivers.sim.simulation import Simulation
    from saras.missions.run import Run
    from saras.trees.mission import Mission

NAMES = tuple(module.name for module in pkgutil.iter_modules(__path__))


def check_referee(mission: Mission) -> None:
    if mission.referee not in (None, *NAMES):
        hint = did_you_mean(str(mission.referee), NAMES) or f"; they are {', '.join(NAMES)}"
        raise mission.places["referee"].error(f"no referee is called '{mission.referee}'{hint}")


def verdict_on(run: Run, simulation: Simulation) -> Verdict:
    referee = importlib.import_module(f"{__name__}.{run.mission.referee or 'safety'}")
    verdict: Verdict = referee.judge(simulation, run)
    return verdict
