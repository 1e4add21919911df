from contextlib import closing

import numpy as np
import pytest

from saras import Pose, Status
from saras.files import InputError
from saras.missions.judges import verdict_on
from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.missions.runner import run_mission
from saras.testing import Script

# Only seeker0 can see the Blind bot, and seeker1 stands between it and its berth.
CORRIDOR = """
maze: |
  o---o---o---o---o
  |               |
  o---o   o---o---o
  |       |       |
  o---o---o---o---o
team:
  - {name: seeker0, start: [1.55, 0.93, 0]}
  - {name: seeker1, start: [0.93, 0.93, 180 deg]}
blind: [[2.17, 0.93, 1]]
places: {berths: [[0.46, 1.08]]}
"""


@pytest.fixture
def corridor(tmp_path):
    (tmp_path / "corridor.yaml").write_text(CORRIDOR)
    return str(tmp_path / "corridor.yaml")


def spec(world, *settings):
    return RunSpec("rescue_team", world, camera="geometric", settings=settings, time_limit=400)


@pytest.fixture
def staged(trial):
    def with_scripts(**scripts):
        found = Script("success", bot=0, berth=Pose(1, 1))
        usual = dict.fromkeys(["be_ready", "give_way", "approach", "bring", "look_from"], "success")
        usual |= {"pick_blind": found, "holds": "failure", "all_delivered": "failure"}
        settings = ["berths=[[1, 1]]"]
        return trial("rescue_team", replace=usual | scripts, others="success", settings=settings)

    return with_scripts


def test_a_seeker_tows_only_once_it_has_the_road(staged):
    run = staged(claim="success failure*20 success", bring="running*3 success")
    run.tick(25)
    assert run.tree.states == ["initializing", "approaching"]
    run.run(until="bring")
    run.script("all_delivered", "success")
    assert run.run() is Status.SUCCESS
    assert run.tree.states[2:] == [
        "returning_home_together",
        "returning_home_alone",
        "successful_rescue",
    ]


def test_a_seeker_that_is_outbid_goes_on_searching(staged):
    run = staged(claim="failure", pick_view=Script("success", goal=Pose(0, 0)))
    run.tick(15)
    assert set(run.tree.states) == {"initializing", "exploring_map"}


def test_the_search_is_made_three_times_and_then_given_up(staged):
    run = staged(pick_blind="failure", pick_view="failure", pick_frontier="failure")
    assert (run.run(), run.tree.outcome) == (Status.FAILURE, "failed_rescue")
    assert sum(event.kind == "forget_coverage" for event in run.trace) == 3


def test_setbacks_come_to_an_end(staged):
    run = staged(bring="failure")
    assert (run.run(), run.tree.outcome, run["setbacks"]) == (Status.FAILURE, "failed_rescue", 0)


def test_a_seeker_gives_way_to_a_tow(corridor):
    result = run_mission(spec(corridor))
    assert result.success, (result.reason, result.verdict.reason)
    assert result.verdict.distances["blind0"] < 0.05


def test_what_one_seeker_sees_the_other_knows(corridor):
    with closing(Run(spec(corridor))) as run:
        for _ in range(9):
            run.tick()
            run.wait()
        first, second = run.seekers
        assert second.blind[0].pose.distance_to(Pose(2.17, 0.93)) < 0.05
        assert not second.blind[0].located
        behind, aside = Pose(1.85, 0.93), Pose(0.93, 0.2)
        assert second.coverage.settled[tuple(second.localiser.grid.cells_of(np.array(behind[:2])))]
        assert first.localiser.grid.free[tuple(first.localiser.grid.cells_of(np.array(aside[:2])))]


def test_the_referee_goes_by_the_berths_that_were_asked_for(corridor):
    for settings, success in (((), False), (("berths=[[2.1, 0.9]]",), True)):
        with closing(Run(spec(corridor, *settings))) as run:
            assert verdict_on(run, run.simulation).success is success


def test_a_world_without_berths_needs_them_set():
    with pytest.raises(InputError, match="--set berths="):
        Run(spec("ring"))
