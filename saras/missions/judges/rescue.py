"""Every Blind bot rests at Home, or at one of the mission's `berths`."""

from saras.drivers.sim.referee import Verdict
from saras.drivers.sim.simulation import Simulation
from saras.geometry import Pose
from saras.missions.run import Run


def judge(simulation: Simulation, run: Run) -> Verdict:
    berths = [Pose(*berth) for berth in run.params.get("berths", ())]
    return simulation.referee.judge_rescue(() if berths == [simulation.world.home] else berths)
