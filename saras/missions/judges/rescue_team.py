"""Blind bot n rests at the mission's `berths[n]`, and every Seeker is at rest."""

from saras.drivers.sim.referee import HOME_RADIUS, Verdict
from saras.drivers.sim.simulation import Simulation
from saras.geometry import Pose
from saras.missions.run import Run


def judge(simulation: Simulation, run: Run) -> Verdict:
    names, referee = simulation.world.blind_names, simulation.referee
    distances = {
        name: simulation.vehicles[name].solid.pose.distance_to(Pose(*berth))
        for name, berth in zip(names, run.params.get("berths", ()), strict=False)
    }
    astray = {name: metres for name, metres in distances.items() if metres > HOME_RADIUS}
    faults = [f"{name} ended {metres:.3f} m from its berth" for name, metres in astray.items()]
    faults += [f"{name} has no berth" for name in names if name not in distances]
    faults += [] if names else ["there is no Blind bot to rescue"]
    praise = (
        f"nothing was touched, and each Blind bot rests within {HOME_RADIUS:.2f} m of its berth"
    )
    measures = {"berthed": len(distances) - len(astray)}
    return referee.verdict(faults + referee.still_moving(), praise, distances, measures)
