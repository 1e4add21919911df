"""The forage mission: its logic against mocks, and short runs in a small field."""

from contextlib import closing

import pytest

from saras import Status
from saras.capabilities.ground_tags import GroundTags
from saras.capabilities.prospects import Prospects
from saras.drivers.sim.props.resources import Stock
from saras.files import InputError
from saras.geometry import Pose, wrap
from saras.missions.judges import verdict_on
from saras.missions.picture import Picture
from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.missions.runner import run_mission
from saras.testing import Script

FIELD = """
cell: 5
maze: |
  o---o
  |   |
  o---o
resources: {layout: clustered, count: 64, nest: [2.5, 2.5]}
team:
  - {name: rover0, start: [3.3, 2.5, 0]}
  - {name: rover1, start: [1.7, 2.5, 180 deg]}
"""


@pytest.fixture
def mocked(trial):
    def make(*settings, **scripts):
        goal = Script("success", goal=Pose(1, 1))
        usual = {
            "measure_hard_iron": Script("success", offset=[0.1, 0.2]),
            "resource_in_sight": Script("failure*4 success", place=Pose(1, 1)),
            "pick_prospect": goal,
            "pick_random_goal": goal,
        }
        return trial("forage", replace=usual | scripts, others="success", settings=settings)

    return make


@pytest.mark.parametrize(
    ("strategy", "used", "unused"),
    [
        ("quadtree", "pick_prospect", "pick_random_goal"),
        ("random_walk", "pick_random_goal", "pick_prospect"),
    ],
)
def test_only_the_search_differs_between_the_strategies(mocked, strategy, used, unused):
    run = mocked(f"strategy={strategy}", "duration=2")
    assert run.run() is Status.SUCCESS
    run.assert_order("measure_hard_iron", "steer_by_compass", used, "scoop_up", "tip_out")
    run.assert_never_ran(unused)
    run.assert_outcome("time_is_up")


def test_an_empty_scoop_is_not_taken_home(mocked):
    run = mocked("duration=2", scoop_up="failure")
    run.run()
    assert run.states.count("collecting") > 1
    run.assert_never_ran("delivering")


def test_nothing_is_tipped_out_until_the_nest_is_seen(mocked):
    run = mocked(nest_seen="failure", look_around="running")
    run.tick(30)
    run.assert_never_ran("tip_out")
    run.script("nest_seen", "success")
    run.run(until="tip_out")
    run.assert_halted("look_around")


@pytest.mark.parametrize("leaf", ["measure_hard_iron", "await_sensors"])
def test_what_cannot_work_ends_the_mission(mocked, leaf):
    run = mocked(**{leaf: Script("failure", "no readings")})
    assert run.run() is Status.FAILURE
    run.assert_outcome("critical_failure", "no readings")


@pytest.fixture
def spec(tmp_path):
    def written(*settings, events="[]"):
        (world := tmp_path / "field.yaml").write_text(f"{FIELD}events: {events}\n")
        return RunSpec("forage", str(world), camera="geometric", settings=settings)

    return written


def advance(run, seconds):
    for _ in range(round(seconds * 10)):
        run.tick()
        run.wait()


def own(member, kind):
    return next(one for one in member.seeker.equipment if isinstance(one, kind))


@pytest.mark.parametrize("strategy", ["quadtree", "random_walk"])
def test_resources_are_brought_home(spec, strategy):
    result = run_mission(spec(f"strategy={strategy}", "duration=80"))
    assert result.success, result.verdict.reason
    assert result.verdict.measures["delivered"] >= 2
    assert result.verdict.measures["spilt"] == 0


def test_the_referee_does_not_take_the_rovers_word(spec):
    result = run_mission(spec("duration=1"))
    assert (result.claimed, result.success) == (True, False)
    assert result.verdict.reason == "0 of 64 resources were brought to the nest"


def test_calibration_matters_to_the_heading(spec):
    errors = {}
    for calibrate in ("true", "false"):
        with closing(Run(spec(f"calibrate={calibrate}"))) as run:
            advance(run, 26)
            run.tick()
            errors[calibrate] = max(
                abs(wrap(member.seeker.localiser.pose.theta - solid.pose.theta))
                for member, solid in zip(run.members, run.simulation.scene.solids, strict=True)
            )
    assert errors["true"] < 0.03
    assert errors["false"] > 0.15


@pytest.mark.parametrize("silent", [False, True])
def test_sightings_are_shared_by_radio_alone(spec, silent):
    events = "[{at: 0, do: link_down, for: 99}]" if silent else "[]"
    with closing(Run(spec(events=events))) as run:
        advance(run, 28)
        first, second = (own(member, Prospects).map.places for member in run.members)
        truth = run.simulation.prop(Stock).tags
        assert first or second
        assert bool(first.keys() & second.keys()) is not silent
        for tag, place in (first | second).items():
            assert place.distance_to(truth.place_of(tag) or place) < 0.2
        kinds = {mark.kind for member in run.members for mark in Picture.of(member.seeker).marks}
        assert {"nest", "resource", "prospect"} <= kinds


def test_a_rover_that_is_out_in_its_reckoning_finds_the_nest(spec):
    with closing(Run(spec())) as run:
        member = run.members[0]
        while member.tree.states[-1:] != ["delivering"]:
            advance(run, 0.1)
        localiser = member.seeker.localiser
        localiser.fix(run.now(), Pose(0.9, -0.6) @ localiser.pose)
        while member.tree.states[-1] == "delivering" and run.now() < 150:
            advance(run, 0.1)
        assert own(member, GroundTags).nest_unseen_for < 10
        assert localiser.pose.distance_to(run.simulation.scene.solids[0].pose) < 0.05
        assert verdict_on(run, run.simulation).measures["spilt"] == 0


@pytest.mark.parametrize(
    ("given", "missing"), [({"world": "arena"}, "Site"), ({"robot": "default"}, "Compass")]
)
def test_a_world_or_robot_that_cannot_forage_is_refused(given, missing):
    with pytest.raises(InputError, match=f"needs a {missing}"):
        Run(RunSpec("forage", camera="geometric", **given))
