"""Several robots in one run, and the equipment that a mission brings."""

import sys
from contextlib import closing

import pytest

from saras.drivers.sim import props
from saras.files import InputError
from saras.missions import equipment
from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.missions.runner import run_mission
from saras.missions.world_source import open_world
from saras.missions.world_text import world_text

ROOM = """
maze: |
  o---o---o---o---o
  |               |
  o   o   o   o   o
  |               |
  o---o---o---o---o
team:
  - {name: leader, start: [0.31, 0.31, 0]}
  - {name: trooper1, start: [1.2, 0.31, 3.14]}
"""


@pytest.fixture
def spec(tmp_path):
    def written(tree, world=ROOM, robot="{}"):
        texts = {"mission": f"tree: {tree}\n", "world": world, "robot": robot}
        for name, text in texts.items():
            (tmp_path / f"{name}.yaml").write_text(text)
        paths = [str(tmp_path / f"{name}.yaml") for name in texts]
        return RunSpec(*paths, camera="geometric", time_limit=40)

    return written


def advance(run, seconds):
    for _ in range(round(seconds * 10)):
        run.tick()
        run.wait()


def test_each_robot_has_its_own_keys_and_hears_the_others(spec):
    tree = "{sequence: [post: {topic: at, value: $home}, wait: 1, posted: {topic: at, value: $x}]}"
    with closing(Run(spec(tree))) as run:
        advance(run, 1.5)
        first, second = (member.tree.blackboard for member in run.members)
        assert [first[key] for key in ("robot", "role", "team_size")] == [0, "leader", 2]
        assert [second[key] for key in ("robot", "role")] == [1, "trooper"]
        assert (first["x"], second["x"]) == (second["home"], first["home"])
        assert first["x"] is not second["home"]


def test_a_teammate_is_planned_round_and_left_off_the_map(spec):
    tree = """{if_then_else: [script_condition: robot == 0,
        sequence: [wait: 1, go_to: {goal: [2.1, 0.31]}], wait: 1]}"""
    with closing(Run(spec(tree))) as run:
        advance(run, 15)
        assert not run.running
        assert run.simulation.referee.least_clearance > 0.03
        seeker = run.seekers[0]
        assert (
            run.members[1].seeker.navigator.pose.distances_to(seeker.localiser.surface()).min()
            > 0.2
        )
        assert seeker.navigator.pose.x > 2.0


def test_a_disabled_robot_stops_falls_silent_and_has_no_say(spec):
    world = ROOM + "events: [{at: 2, do: disable}]"
    tree = """{if_then_else: [script_condition: robot == 0,
        sequence: [wait: 1, in_touch, wait: 4, inverter: {child: in_touch}],
        sequence: [await_sensors, turn: 100 rad]]}"""
    result = run_mission(spec(tree, world))
    assert result.success
    assert result.sim_time < 6


def test_a_run_fails_when_every_robot_is_disabled(spec):
    world = ROOM + "events: [{at: 1, do: disable}, {at: 1, do: disable, robot: leader}]"
    assert run_mission(spec("look_around", world)).reason == "every robot has broken down"


def test_teammates_see_each_others_tags(spec):
    with closing(Run(spec("look_around", robot="tags: {first_id: 40}"))) as run:
        run.tick()
        assert [[tag.id for tag in one.view.detections] for one in run.seekers] == [[44], [40]]


@pytest.mark.parametrize("lidar", ["{fitted: false}", "{slam: false}"])
def test_a_robot_without_slam_goes_by_odometry(spec, lidar):
    with closing(Run(spec("{drive_straight: 0.2}", robot=f"lidar: {lidar}"))) as run:
        advance(run, 4)
        assert run.seekers[0].navigator.pose.x == pytest.approx(0.51, abs=0.02)
        assert not run.seekers[0].localiser.grid.occupied.any()


def test_equipment_is_built_for_the_missions_that_use_it(spec, tmp_path, monkeypatch):
    (tmp_path / "tags.py").write_text(
        "from dataclasses import replace\n"
        "from saras.drivers.sim.props import Prop\n"
        "class Bell(Prop):\n"
        "    def fit(self, drivers, vehicle):\n"
        "        return replace(drivers, devices={'bell': vehicle.solid.name})\n"
        "def build(simulation): return Bell()\n"
    )
    (tmp_path / "tally.py").write_text(
        "from saras.drivers.equipment import Equipment\n"
        "from saras.trees import Uses, condition\n"
        "class Tally(Equipment):\n"
        "    count = 0\n"
        "    def sense(self): self.count += 1\n"
        "def build(outfitter): return Tally() if 'bell' in outfitter.drivers.devices else None\n"
        "@condition\n"
        "def counted(tally: Uses[Tally]): return tally.count == 1\n"
    )
    for package, name in ((props, "tags"), (equipment, "tally")):
        monkeypatch.setattr(package, "__path__", [str(tmp_path)])
        monkeypatch.setitem(sys.modules, f"{package.__name__}.{name}", None)
        del sys.modules[f"{package.__name__}.{name}"]
    monkeypatch.setitem(equipment._MODULES, "tally", "tally")

    def with_leaf(*arguments, **files):
        plugins = (str(tmp_path / "tally.py"),)
        return RunSpec(**vars(spec(*arguments, **files)) | {"plugins": plugins})

    assert run_mission(with_leaf("counted", robot="tags: {}")).success
    with closing(Run(with_leaf("look_around", robot="tags: {}"))) as run:
        assert run.seekers[0].equipment == []
    with pytest.raises(InputError, match="'counted' needs a Tally, and this robot has none"):
        Run(with_leaf("counted"))


def test_an_unknown_referee_is_refused_with_its_line(spec):
    with pytest.raises(InputError, match=r"mission.yaml:2.*no referee is called 'rescu'.*rescue"):
        Run(spec("look_around\nreferee: rescu"))


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("  - {name: leader, start: [2, 1]}", r":11.*two robots are called leader"),
        ("  - {name: third, start: [0.4, 0.31]}", r":11.*third starts inside leader"),
        ("seeker: [2, 1]", "either 'seeker' or 'team'"),
        ("events: [{at: 1, do: disable, robot: x}]", "one of leader, trooper1, not 'x'"),
    ],
)
def test_a_mistaken_team_is_refused(spec, more, message):
    with pytest.raises(InputError, match=message):
        Run(spec("look_around", ROOM + more))


def test_a_generated_team_starts_together_and_can_be_written_out(tmp_path):
    world = open_world("maze:5x5,seekers=3,roles=leader+trooper,blind=2,faults=disable", 4)
    assert [(one.name, one.part) for one in world.team] == [
        ("leader", "leader"),
        ("trooper0", "trooper"),
        ("trooper1", "trooper"),
    ]
    assert max(world.home.distance_to(one.start) for one in world.team) < 1.25
    (tmp_path / "world.yaml").write_text(world_text(world, tmp_path))
    assert open_world(str(tmp_path / "world.yaml"), 0).model_dump() == world.model_dump()
