"""Three robots that share a radio and nothing else."""

import numpy as np

from saras.capabilities.team import Team
from saras.drivers.protocols import Badge
from saras.drivers.sim.radio import Radio
from saras.geometry import Pose
from saras.trees import ManualClock


class Trio:
    def __init__(self):
        self.clock = ManualClock()
        self.radio = Radio(self.clock.now, np.random.default_rng(0), 3)
        self.radio.latency = 0.05
        self.poses = [Pose(number, 0) for number in range(3)]
        self.teams = [
            Team(Badge(number, f"rover{number}", "rover", 3), end, 0.1, self.clock)
            for number, end in enumerate(self.radio.ends)
        ]

    def tick(self, times=1):
        for _ in range(times):
            for number, team in enumerate(self.teams):
                team.listen()
                team.speak(self.poses[number])
            self.clock.advance(0.1)
