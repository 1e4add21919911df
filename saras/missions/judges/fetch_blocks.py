"""Every block lies by Home and the robot rests there.

If the mission has a parameter `minutes`, the last block must be down by then.
"""

import math

from saras.drivers.sim.props.arm import SimulatedArms
from saras.drivers.sim.props.blocks import SimulatedBlocks
from saras.drivers.sim.referee import HOME_RADIUS, Verdict
from saras.drivers.sim.simulation import Simulation
from saras.missions.run import Run

BY_HOME = 0.30  # metres: the robot's own place there must stay clear


def judge(simulation: Simulation, run: Run) -> Verdict:
    home, robot = simulation.world.home, simulation.scene.solids[0]
    blocks = simulation.prop(SimulatedBlocks)
    if blocks is None:
        return simulation.referee.verdict(["the world has no blocks"], "")
    distances = {solid.name: solid.pose.distance_to(home) for solid in (robot, *blocks.lying)}
    fetched = sum(distances[block.name] <= BY_HOME for block in blocks.lying)
    tally = f"{fetched} of {len(blocks.solids)} blocks lie within {BY_HOME:.2f} m of Home"
    last = max(blocks.put_down_at.values(), default=0.0)
    faults = simulation.referee.still_moving()
    if fetched < len(blocks.solids):
        faults.append(tally)
    if last > run.params.get("minutes", math.inf) * 60:
        faults.append(f"the last block was put down only after {last:.0f} s")
    if distances[robot.name] > HOME_RADIUS:
        faults.append(f"{robot.name} ended {distances[robot.name]:.3f} m from Home")
    arms = simulation.prop(SimulatedArms)
    grips = [grip for arm in (arms.arms if arms else ()) for grip in arm.grips]
    measures = {
        "blocks_fetched": fetched,
        "last_block_s": last,
        "grips_from_above": grips.count("above"),
        "grips_from_the_side": grips.count("side"),
    }
    return simulation.referee.verdict(faults, tally, distances, measures)
