"""The leader visits the mission's `rooms` in order, and each other robot ends at rest near it."""

import numpy as np

from saras.drivers.sim.referee import Verdict
from saras.drivers.sim.simulation import Simulation
from saras.geometry import Floats, Pose
from saras.missions.run import Run

IN_THE_ROOM, TOGETHER = 0.15, 0.5


def judge(simulation: Simulation, run: Run) -> Verdict:
    referee, team = simulation.referee, simulation.world.entrants
    leader = next((one.name for one in team if one.part == "leader"), None)
    followers = [one.name for one in team if one.name != leader]
    if leader is None or not followers:
        return referee.verdict(["the team needs a leader and a follower"], "")
    tracks = {name: track[:, 1:3] for name, track in referee.tracks().items()}
    gaps = np.array([np.hypot(*(tracks[name] - tracks[leader]).T) for name in followers])
    distances = dict(zip(followers, gaps[:, -1].tolist(), strict=True))
    rooms = [Pose(*room) for room in run.params.get("rooms", ())]
    visited = _visits(tracks[leader], rooms)
    faults = [f"the leader did not reach room {visited + 1}"] if visited < len(rooms) else []
    faults += [
        f"{name} ended {metres:.3f} m from the leader"
        for name, metres in distances.items()
        if metres > TOGETHER
    ]
    measures = {
        "last_gap": max(distances.values()),
        "time_together": float((gaps <= TOGETHER).mean()),
    }
    praise = f"nothing was touched, and both rest within {TOGETHER} m of each other"
    return referee.verdict(faults + referee.still_moving(), praise, distances, measures)


def _visits(track: Floats, rooms: list[Pose]) -> int:
    """How many of the rooms the track passes through, in order."""
    for visited, room in enumerate(rooms):
        inside = room.distances_to(track) <= IN_THE_ROOM
        if not inside.any():
            return visited
        track = track[inside.argmax() :]
    return len(rooms)
