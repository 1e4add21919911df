from contextlib import closing

import pytest

from saras import Pose, Status
from saras.missions.judges import verdict_on
from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.missions.runner import run_mission
from saras.testing import Script

NEARBY = "rooms=[[3.41, 0.62], [2.6, 40 cm, 180 deg]]"


@pytest.fixture
def cast(trial):
    def as_role(role, **scripts):
        usual = {"be_ready": "success", "give_way": "success"}
        values = {"role": role, "leader": 0, "goal": Pose(1, 1)}
        return trial("follow_leader", replace=usual | scripts, others="success", values=values)

    return as_role


def test_the_leader_visits_each_room_and_waits_for_the_follower(cast):
    run = cast("leader", all_posted="failure*30 success")
    assert run.run() is Status.SUCCESS
    assert run.tree.states[-2:] == ["awaiting_follower", "arrived_together"]
    assert sum(event.kind == "go_to" for event in run.trace) == 4


@pytest.mark.parametrize(
    ("script", "outcome"),
    [({"go_to": "failure"}, "room_not_reached"), ({"in_touch": "failure"}, "parted")],
)
def test_the_leader_gives_up(cast, script, outcome):
    run = cast("leader", **script)
    assert (run.run(), run.tree.outcome) == (Status.FAILURE, outcome)


def test_the_follower_turns_to_search_and_then_heads_for_the_goal(cast):
    run = cast(
        "follower",
        await_goal="success",
        posted="failure",
        mate_seen=Script("failure"),
        look_around="running*3 success",
        close_in="running",
        follow_mate="running",
    )
    run.tick(10)
    run.script("mate_seen", "success")
    run.tick(3)
    assert run.tree.states == ["initializing", "searching", "heading_for_goal", "following"]


def test_the_follower_stops_if_the_leader_has(cast):
    run = cast("follower", await_goal="success", posted="success")
    assert (run.run(), run.reason) == (Status.FAILURE, "the leader has given up")


@pytest.mark.parametrize("world", ["rooms", "dark_rooms"])
def test_both_stop_together(world):
    spec = RunSpec("follow_leader", world, camera="geometric", settings=(NEARBY,), time_limit=90)
    result = run_mission(spec)
    assert result.success, (result.reason, result.verdict.reason)
    assert 0.25 < result.verdict.distances["follower"] < 0.5


def test_the_referee_goes_by_the_truth():
    with closing(Run(RunSpec("follow_leader", camera="geometric"))) as run:
        reason = verdict_on(run, run.simulation).reason
    assert reason == "the leader did not reach room 1; follower ended 0.520 m from the leader"
