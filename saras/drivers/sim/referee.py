"""The referee, who alone judges by what truly happened.

It watches every step of the physics and keeps each robot's track, each contact and the least
clearance. A mission's own account of itself plays no part in the verdict.
"""

import csv
import math
from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from saras.drivers.sim.physics import Vehicle
from saras.geometry import Floats, Pose

HOME_RADIUS = 0.20
_RESTING_SPEED = 0.001
_RESTING_TURN_RATE = 0.01


class Contact(NamedTuple):
    """The moment when a robot ran into a wall or another robot."""

    time: float
    robot: str
    other: str


@dataclass(frozen=True)
class Verdict:
    """`distances` holds, for each robot by name, how far it ended from where it should.

    `measures` holds whatever else the mission is judged by.
    """

    success: bool
    reason: str
    contacts: tuple[Contact, ...]
    least_clearance: float
    distances: Mapping[str, float] = field(default_factory=dict)
    measures: Mapping[str, float] = field(default_factory=dict)


class Referee:
    """Watches any set of vehicles."""

    def __init__(self, vehicles: Sequence[Vehicle]) -> None:
        self.contacts: list[Contact] = []
        self.least_clearance = math.inf
        self._vehicles = vehicles
        self._touching: dict[Vehicle, str | None] = dict.fromkeys(vehicles)
        self._times = array("d")
        self._poses = array("d")

    def watch(self, now: float) -> None:
        self._times.append(now)
        for vehicle in self._vehicles:
            self._poses.extend(vehicle.solid.pose)
            self.least_clearance = min(self.least_clearance, vehicle.clearance)
            if vehicle.touching not in (None, self._touching[vehicle]):
                self.contacts.append(Contact(now, vehicle.solid.name, str(vehicle.touching)))
            self._touching[vehicle] = vehicle.touching

    def tracks(self) -> dict[str, Floats]:
        """Each robot's true track, as rows of (t, x, y, theta)."""
        poses = np.array(self._poses).reshape(len(self._times), len(self._vehicles), 3)
        return {
            vehicle.solid.name: np.column_stack((self._times, poses[:, index]))
            for index, vehicle in enumerate(self._vehicles)
        }

    def write_truth(self, path: Path) -> None:
        """Write the tracks as CSV, in order of time."""
        tracks = self.tracks()
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(("t", "robot", "x", "y", "theta"))
            for rows in zip(*(track.tolist() for track in tracks.values()), strict=True):
                for name, (time, *pose) in zip(tracks, rows, strict=True):
                    writer.writerow((f"{time:.2f}", name, *(f"{part:.5f}" for part in pose)))

    def judge_safety(self) -> Verdict:
        """A success if nothing touched anything."""
        return self.verdict([], "nothing was touched")

    def verdict(
        self,
        faults: Sequence[str],
        praise: str,
        distances: Mapping[str, float] | None = None,
        measures: Mapping[str, float] | None = None,
    ) -> Verdict:
        """A success, with the praise for its reason, if there is neither a fault nor a contact."""
        touches = [f"{one} touched {other} at {time:.1f} s" for time, one, other in self.contacts]
        reason = "; ".join([*touches[:1], *faults])
        contacts, clearance = tuple(self.contacts), self.least_clearance
        return Verdict(
            not reason, reason or praise, contacts, clearance, distances or {}, measures or {}
        )

    def still_moving(self) -> list[str]:
        """A fault for each robot that is not at rest."""
        return [f"{one.solid.name} was still moving" for one in self._vehicles if not _at_rest(one)]


class RescueReferee(Referee):
    """Knows a Seeker, whose starting place is Home, and the Blind bots that it should bring."""

    def __init__(
        self, seeker: Vehicle, blind: Sequence[Vehicle], mates: Sequence[Vehicle] = ()
    ) -> None:
        super().__init__([seeker, *mates, *blind])
        self._seeker, self._blind, self._home = seeker, blind, seeker.solid.pose

    def judge_rescue(self, berths: Sequence[Pose] = ()) -> Verdict:
        """A success if nothing was touched and every robot rests within 0.20 m of Home.

        With berths, each Blind bot needs one of its own, and the Seeker may use Home or any berth.
        """
        seeker = self._seeker.solid
        distances = {seeker.name: min(map(seeker.pose.distance_to, (self._home, *berths)))}
        distances |= self._from_berths(berths or [self._home] * len(self._blind))
        goal = "its berth" if berths else "Home"
        faults = []
        if not self._blind:
            faults.append("there is no Blind bot to rescue")
        elif len(berths) > len(self._blind):
            faults.append("there are more berths than Blind bots")
        for vehicle in (self._seeker, *self._blind):
            name = vehicle.solid.name
            if name not in distances:
                faults.append(f"{name} has no berth")
            elif distances[name] > HOME_RADIUS:
                faults.append(f"{name} ended {distances[name]:.3f} m from {goal}")
        praise = f"nothing was touched, and each robot rests within {HOME_RADIUS:.2f} m of {goal}"
        return self.verdict(faults + self.still_moving(), praise, distances)

    def _from_berths(self, berths: Sequence[Pose]) -> dict[str, float]:
        """Each Blind bot's distance from its berth, paired so that most of them are in one."""
        solids = [vehicle.solid for vehicle in self._blind]
        if len(solids) <= 1:
            return {solid.name: min(map(solid.pose.distance_to, berths)) for solid in solids}
        from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

        apart = np.array([[solid.pose.distance_to(berth) for berth in berths] for solid in solids])
        pairs = zip(
            *linear_sum_assignment(apart + (apart > HOME_RADIUS) * apart.sum()), strict=True
        )
        return {solids[bot].name: float(apart[bot, berth]) for bot, berth in pairs}


def _at_rest(vehicle: Vehicle) -> bool:
    wheels = vehicle.wheels
    return wheels.speed < _RESTING_SPEED and abs(wheels.angular) < _RESTING_TURN_RATE
