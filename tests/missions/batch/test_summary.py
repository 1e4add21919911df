import math

import pytest
from scipy.stats import binomtest

from saras.drivers.sim.referee import Verdict
from saras.missions.batch.records import Record, Trial
from saras.missions.batch.summary import Spread, Summary, by_cause, wilson_interval
from saras.missions.results import Result, RunSpec


def record(seed, outcome="lost", reason="", **fields):
    return Record(world="w", seed=seed, outcome=outcome, reason=reason, **fields)


@pytest.mark.parametrize(("successes", "runs"), [(0, 10), (4, 5), (20, 20), (990, 1000)])
def test_the_interval_is_scipys(successes, runs):
    expected = binomtest(successes, runs).proportion_ci(method="wilson")
    assert wilson_interval(successes, runs) == pytest.approx(tuple(expected), abs=1e-6)


def test_times_cover_successes_and_measures_cover_the_runs_that_have_them():
    summary = Summary.of(
        [
            record(0, success=True, claimed=True, sim_time=10, measures={"coverage": 0.9}),
            record(1, claimed=True, contacts=2, sim_time=99, measures={"coverage": 0.5, "n": 3}),
            Record.of_crash(Trial("w", 2), "died"),
        ]
    )
    assert (summary.successes, summary.false_claims, summary.runs_with_contact) == (1, 1, 1)
    assert summary.sim_time == Spread(10, 10, 10, 10)
    assert summary.measures == {"coverage": Spread(0.5, 0.7, 0.88, 0.9), "n": Spread(3, 3, 3, 3)}


def test_failures_that_differ_only_in_their_figures_share_a_cause():
    causes = by_cause(
        [
            record(0, claimed=True, verdict="blind0 ended 0.31 m from Home"),
            record(1, reason="no route to (-1.5, 2)"),
            record(2, reason="no route to (0.25, 1e-05)"),
            record(3, contacts=1, verdict="seeker touched blind1 at 4.2 s; blind1 was moving"),
            record(4, success=True, claimed=True),
        ]
    )
    assert [(cause, len(group)) for cause, group in causes.items()] == [
        ("lost: no route to (#, #)", 2),
        ("false claim: blind0 ended # m from Home", 1),
        ("contact: seeker touched blind1 at # s", 1),
    ]


def test_a_record_keeps_only_the_measures_that_are_numbers():
    measures = {"fetched": 3, "best": math.inf, "order": "red first"}
    verdict = Verdict(False, "one was left", (), math.inf, measures=measures)
    result = Result(RunSpec("fetch"), True, "done", "", (), 12.0, 0.5, verdict)
    made = Record.of(Trial("w", 0), result)
    assert (made.measures, made.least_clearance, made.speed) == ({"fetched": 3.0}, None, 24.0)
    assert made.false_claim
