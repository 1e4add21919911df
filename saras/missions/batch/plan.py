"""What a batch is to run: one mission, in each of some worlds, with each of some seeds."""

import re
import shlex
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from saras.files import InputError
from saras.missions.batch import fingerprints
from saras.missions.batch.records import Trial
from saras.missions.library import open_mission
from saras.missions.results import RunSpec
from saras.missions.robot_file import load_robot
from saras.missions.run import Run, robot_for

MOST_SEEDS = 1_000_000


@dataclass(frozen=True)
class Plan:
    """`spec` is every run's, but for the world and the seed."""

    spec: RunSpec
    worlds: tuple[str, ...]
    seeds: tuple[int, ...]
    fingerprint: fingerprints.Fingerprint

    @classmethod
    def checked(cls, spec: RunSpec, worlds: Sequence[str], seeds: Sequence[int]) -> "Plan":
        """Set up one run in each world, so that bad input shows before anything has run."""
        robot = robot_for(spec, open_mission(spec.mission, spec.plugins, spec.settings))
        if (backend := load_robot(robot).backend) != "sim":
            cause = f"a batch runs only in the simulator, and this robot's back end is {backend}"
            raise InputError(cause, robot)
        names, fingerprint = [], fingerprints.of_options(spec)
        for world in worlds or (spec.world,):
            with closing(Run(replace(spec, world=world, seed=seeds[0], camera="geometric"))) as run:
                names.append(run.spec.world or "")
                fingerprint |= fingerprints.of_files(run)
        return cls(
            spec, tuple(dict.fromkeys(names)), tuple(seeds), fingerprint | fingerprints.of_saras()
        )

    @property
    def trials(self) -> list[Trial]:
        """Seed by seed, so that a batch cut short has tried each world about as often."""
        return [Trial(world, seed) for seed in self.seeds for world in self.worlds]

    def command(self, trial: Trial) -> str:
        """The shell command that repeats a trial."""
        spec, usual = self.spec, RunSpec(self.spec.mission)
        options = [
            ("--world", trial.world),
            ("--seed", str(trial.seed)),
            ("--robot", spec.robot),
            ("--camera", spec.camera != usual.camera and spec.camera),
            ("--map", spec.saved_map),
            *(("--set", setting) for setting in spec.settings),
            *(("--plugin", str(plugin)) for plugin in spec.plugins),
            ("--time-limit", spec.time_limit is not None and f"{spec.time_limit:.12g}"),
        ]
        words = [word for name, value in options if value for word in (name, value)]
        return shlex.join(["saras", "run", spec.mission, *words])


def read_seeds(text: str) -> list[int]:
    """A count such as 100, which means 0 to 99, or a list such as 7,100-199."""
    parts = [
        re.fullmatch(r"\s*([0-9]{1,18})\s*(?:(?:-|\.\.)\s*([0-9]{1,18})\s*)?", part)
        for part in text.removesuffix(",").split(",")
    ]
    spans = [range(int(part[1]), int(part[2] or part[1]) + 1) for part in parts if part]
    if len(spans) == len(parts) and text.strip().isdigit():
        spans = [range(int(text))]
    if len(spans) < len(parts) or not all(spans):
        expected = "a count such as 100, a range such as 100-199, or a list such as 3,17"
        raise InputError(f"--seeds: expected {expected}, not '{text}'")
    if sum(map(len, spans)) > MOST_SEEDS:
        raise InputError(f"--seeds: a batch takes at most {MOST_SEEDS:,} seeds")
    return list(dict.fromkeys(seed for span in spans for seed in span))
