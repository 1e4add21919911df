"""Resources were brought to the nest, nothing was touched, and the robots ended at rest."""

from saras.drivers.sim.props.resources import Stock
from saras.drivers.sim.referee import Verdict
from saras.drivers.sim.simulation import Simulation
from saras.missions.run import Run


def judge(simulation: Simulation, run: Run) -> Verdict:
    referee, stock = simulation.referee, simulation.prop(Stock)
    if stock is None:
        return referee.verdict(["the world has no resources"], "")
    account = f"{stock.delivered} of {len(stock.site.resources)} resources were brought to the nest"
    faults = referee.still_moving() + ([] if stock.delivered else [account])
    measures: dict[str, float] = {"delivered": stock.delivered, "spilt": stock.spilt}
    if trips := stock.delivered + stock.spilt:
        measures["way_home_s"] = stock.carrying_time / trips
    return referee.verdict(faults, account, measures=measures)
