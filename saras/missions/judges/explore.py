"""The saved map shows 99 % of the reachable floor, and the robot rests at Home."""

from saras.drivers.sim.exploring import ReachableFloor
from saras.drivers.sim.referee import HOME_RADIUS, Verdict
from saras.drivers.sim.simulation import Simulation
from saras.missions.run import Run
from saras.navigation.maps import read_map

ENOUGH = 0.99


def judge(simulation: Simulation, run: Run) -> Verdict:
    world, faults = simulation.world, simulation.referee.still_moving()
    robot, *others = simulation.scene.solids
    reachable = ReachableFloor(world.floor, world.home, robot.radius, others)
    maps = [path for path in run.files.claimed if path.with_suffix(".pgm").is_file()]
    mapped = reachable.share_on(read_map(maps[-1])) if maps else 0.0
    shown = f"the saved map shows {100 * mapped:.1f} % of the reachable floor"
    if mapped < ENOUGH:
        faults.append(shown if maps else "no map was saved")
    if (away := robot.pose.distance_to(world.home)) > HOME_RADIUS:
        faults.append(f"{robot.name} ended {away:.3f} m from Home")
    measures = {"mapped_percent": 100 * mapped}
    return simulation.referee.verdict(faults, shown, {robot.name: away}, measures)
