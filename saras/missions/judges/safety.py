"""Nothing touched anything."""

from saras.drivers.sim.referee import Verdict
from saras.drivers.sim.simulation import Simulation
from saras.missions.run import Run


def judge(simulation: Simulation, run: Run) -> Verdict:
    return simulation.referee.judge_safety()
