"""One trial, as a worker performs it."""

import sys
from dataclasses import dataclass, replace

from saras.files import InputError
from saras.missions.batch import fingerprints
from saras.missions.batch.records import Record, Trial
from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.missions.runner import Observer, run_mission


@dataclass(frozen=True)
class Performer(Observer):
    """Each run reads its files afresh, perhaps on another machine, so each checks them."""

    spec: RunSpec
    expected: fingerprints.Fingerprint
    is_remote: bool

    def __call__(self, trial: Trial) -> Record:
        spec = replace(self.spec, world=trial.world or None, seed=trial.seed, keep_files=False)
        result = run_mission(spec, [self])
        if result.interrupted:
            sys.exit(1)  # this worker was told to end, which says nothing about the mission
        return Record.of(trial, result)

    def started(self, run: Run) -> None:
        found = fingerprints.of_files(run) | (fingerprints.of_saras() if self.is_remote else {})
        if differing := [key for key in found if found[key] != self.expected.get(key)]:
            how = "differs on the cluster" if self.is_remote else "changed while the batch ran"
            raise InputError(f"{differing[0]} {how}, so the batch has stopped")
