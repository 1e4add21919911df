"""The robot drove its `laps` of a square of that `side`, and ended where and as it began."""

import math

import numpy as np

from saras.drivers.sim.referee import Verdict
from saras.drivers.sim.simulation import Simulation
from saras.geometry import Floats
from saras.missions.run import Run
from saras.units import LENGTH

FARTHEST_END, WIDEST_TURN = 0.03, math.radians(15)
ON_COURSE = 0.10  # metres from the square's sides, and from each corner in its turn


def judge(simulation: Simulation, run: Run) -> Verdict:
    wanted, side = run.params.get("laps", 4), LENGTH.parse(run.params.get("side", 1.0))
    home, robot = simulation.world.home, simulation.scene.solids[0]
    track = home.inverse().place(simulation.referee.tracks()[robot.name][:, 1:3])
    laps = corners_passed(track, side) // 4
    strayed = float(abs(abs(track - side / 2).max(axis=1) - side / 2).max())
    away, turned = robot.pose.distance_to(home), abs(robot.pose.seen_from(home).theta)
    ending = f"{robot.name} ended {100 * away:.1f} cm and {math.degrees(turned):.1f} degrees off"
    faults = simulation.referee.still_moving()
    if laps != wanted:
        faults.append(f"{robot.name} drove {laps} laps, not {wanted}")
    if strayed > ON_COURSE:
        faults.append(f"{robot.name} strayed {strayed:.2f} m from the square")
    if away > FARTHEST_END or turned > WIDEST_TURN:
        faults.append(ending)
    measures = {
        "end_error_cm": 100 * away,
        "end_error_deg": math.degrees(turned),
        "strayed_cm": 100 * strayed,
    }
    return simulation.referee.verdict(faults, ending, {robot.name: away}, measures)


def corners_passed(track: Floats, side: float) -> int:
    """Anticlockwise and in order, by a track that sets off along x from the origin."""
    corners = side * np.array([(1, 0), (1, 1), (0, 1), (0, 0)])
    near, passed = min(ON_COURSE, side / 4), 0
    for point in track:
        passed += math.dist(point, corners[passed % 4]) <= near
    return passed
