"""The cameras truly covered 99 % of the reachable floor, and the saved map shows as much."""

import math

import numpy as np

from saras.drivers.sim.covering import first_seen
from saras.drivers.sim.exploring import ReachableFloor
from saras.drivers.sim.referee import Verdict
from saras.drivers.sim.simulation import Simulation
from saras.missions.judges.explore import ENOUGH
from saras.missions.run import Run
from saras.navigation.maps import read_map

SAMPLES = 20_000  # places at which the coverage is tried


def judge(simulation: Simulation, run: Run) -> Verdict:
    world, referee, robot = simulation.world, simulation.referee, simulation.robot
    wrecks = [vehicle.solid for vehicle in simulation.vehicles.values() if vehicle.disabled]
    floor = ReachableFloor(world.floor, world.home, robot.body.radius, wrecks)
    places = simulation.stream("referee").choice(floor.points, SAMPLES)
    tracks = referee.tracks()
    team = [tracks[entrant.name] for entrant in world.entrants]
    seen_at = np.sort(first_seen(places, team, robot.camera, world.floor.faces))
    maps = [path for path in run.files.claimed if path.with_suffix(".pgm").is_file()]
    covered = float(np.isfinite(seen_at).mean())
    mapped = floor.share_on(read_map(maps[-1])) if maps else 0.0
    account = f"the cameras covered {100 * covered:.1f} % of the reachable floor, and " + (
        f"the saved map shows {100 * mapped:.1f} %" if maps else "no map was saved"
    )
    faults = [account] if min(covered, mapped) < ENOUGH else []
    measures = {"covered_percent": 100 * covered, "mapped_percent": 100 * mapped}
    if covered >= ENOUGH:
        measures["seconds_to_cover"] = float(seen_at[math.ceil(ENOUGH * SAMPLES) - 1])
    return referee.verdict(faults + referee.still_moving(), account, measures=measures)
