"""Runs a mission from its first tick to the referee's verdict. However it ends, the robots stop."""

import time
import traceback
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import replace

from saras.files import InputError
from saras.missions.judges import verdict_on
from saras.missions.results import CRITICAL_FAILURE, Result, RunSpec
from saras.missions.run import PERIOD, Run
from saras.missions.signals import termination_as_interrupt
from saras.trees import Status

LONGEST_STOP = 3.0  # seconds to wait for the robots to come to rest
RESTING_TICKS = 3


class Observer:
    """Watches a run. To pause it, call `run.hold()` from `ticked` for as long as need be."""

    def started(self, run: Run) -> None: ...

    def ticked(self, run: Run) -> None: ...

    def finished(self, run: Run, result: Result) -> None: ...


def run_mission(spec: RunSpec, observers: Sequence[Observer] = ()) -> Result:
    """Bad input raises InputError. Anything else that goes wrong is in the result."""
    with closing(Run(spec)) as run:
        for observer in observers:
            observer.started(run)
        result = _perform(run, observers)
        for observer in observers:
            observer.finished(run, result)
    return result


def _perform(run: Run, observers: Sequence[Observer]) -> Result:
    began = time.process_time()
    try:
        with termination_as_interrupt():
            result = _tick_to_the_end(run, observers)
    except KeyboardInterrupt:
        result = replace(_cut_short(run, "interrupted"), interrupted=True)
    except InputError:
        raise
    except Exception as error:
        result = _cut_short(run, f"{type(error).__name__}: {error}")
        broken = [member.tree for member in run.members if member.tree.outcome == "error"]
        explanation = broken[0].explain() if broken else ""
        result = replace(result, error=_traceback_from_the_leaf(error), explanation=explanation)
    finally:
        _bring_to_rest(run)
    verdict = verdict_on(run, run.simulation) if run.simulation else None
    sim_time = run.simulation.now() if run.simulation else result.sim_time
    return replace(result, verdict=verdict, sim_time=sim_time, cpu_time=time.process_time() - began)


def _tick_to_the_end(run: Run, observers: Sequence[Observer]) -> Result:
    limit = run.spec.time_limit
    while True:
        run.tick()
        for observer in observers:
            observer.ticked(run)
        if not run.running:
            return _as_the_trees_tell_it(run)
        if limit is not None and run.now() >= limit:
            return _cut_short(run, f"the time limit of {limit:g} s was reached")
        run.wait()


def _as_the_trees_tell_it(run: Run) -> Result:
    """A team fails if any of its robots does, and the first of those speaks for it."""
    if not (working := [member for member in run.members if not member.disabled]):
        return _cut_short(run, "every robot has broken down")
    member = min(working, key=lambda member: member.status is Status.SUCCESS)
    tree, claimed = member.tree, member.status is Status.SUCCESS
    explanation = "" if claimed else str(tree.explain())
    states = tuple(tree.states)
    outcome = tree.outcome or CRITICAL_FAILURE  # every robot was disabled
    return Result(
        run.spec, claimed, outcome, tree.reason, states, run.now(), 0.0, None, explanation
    )


def _cut_short(run: Run, reason: str) -> Result:
    with suppress(Exception):  # it may be the wheels' own driver that broke the run
        run.stop()  # before anything slow, such as formatting a traceback
    states = (*run.members[0].tree.states, CRITICAL_FAILURE)
    return Result(run.spec, False, CRITICAL_FAILURE, reason, states, run.now(), 0.0)


def _traceback_from_the_leaf(error: Exception) -> str:
    """The tree's own frames, three for each node above the leaf, would bury the cause."""
    start = frame = error.__traceback__
    while frame and frame.tb_next:
        if frame.tb_frame.f_globals.get("__name__", "").startswith("saras.trees."):
            start = frame.tb_next
        frame = frame.tb_next
    return "".join(traceback.format_exception(type(error), error, start))


def _bring_to_rest(run: Run) -> None:
    """Stop, halt the trees, and keep saying stop until the robots are seen to have obeyed."""
    # The driver that broke the run may well raise again, and a second Ctrl-C means "leave now".
    with suppress(Exception, KeyboardInterrupt):
        run.stop()
    for member in run.members:
        with suppress(Exception, KeyboardInterrupt):
            member.tree.halt()
    with suppress(Exception, KeyboardInterrupt):
        resting = 0
        for _ in range(round(LONGEST_STOP / PERIOD) if run.seekers else 0):
            run.hold()
            resting = resting + 1 if all(seeker.at_rest for seeker in run.seekers) else 0
            if resting == RESTING_TICKS:
                break
