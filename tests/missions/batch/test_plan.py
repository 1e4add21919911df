import shlex

import pytest

from saras.files import InputError
from saras.missions.batch.plan import Plan, read_seeds
from saras.missions.batch.records import Trial
from saras.missions.batch.trials import Performer
from saras.missions.catalogue import locate
from saras.missions.results import RunSpec


@pytest.mark.parametrize(
    ("text", "seeds"),
    [("3", [0, 1, 2]), ("17-17", [17]), ("17,", [17]), ("9, 4..6,5", [9, 4, 5, 6])],
)
def test_seeds_are_a_count_or_a_list(text, seeds):
    assert read_seeds(text) == seeds


@pytest.mark.parametrize("text", ["", "0", "-1", "1.5", "3,,4", "many", "0-99999999999"])
def test_other_seeds_are_refused(text):
    with pytest.raises(InputError, match="--seeds: "):
        read_seeds(text)


def test_the_command_that_repeats_a_run_survives_the_shell():
    spec = RunSpec("my mission.yaml", robot="eight_tags", settings=("goal=[$home]",))
    assert shlex.split(Plan(spec, (), (), {}).command(Trial("maze:3x3", 0))) == [
        *("saras", "run", "my mission.yaml", "--world", "maze:3x3", "--seed", "0"),
        *("--robot", "eight_tags", "--set", "goal=[$home]"),
    ]


def test_a_machine_with_other_files_is_found_out(tmp_path):
    world, mission = tmp_path / "world.yaml", tmp_path / "mission.yaml"
    world.write_text(locate("world", "ring").read_text())
    mission.write_text("{format: 1, tree: always_success}")
    plan = Plan.checked(RunSpec(str(mission), camera="geometric"), [str(world)], [0, 1])
    there = Performer(plan.spec, plan.fingerprint, is_remote=True)
    assert there(plan.trials[1]).success
    with pytest.raises(InputError, match="Saras itself differs on the cluster"):
        Performer(plan.spec, {**plan.fingerprint, "Saras itself": "0"}, True)(plan.trials[0])
    world.write_text(world.read_text().replace("cell: 0.62", "cell: 0.63"))
    with pytest.raises(InputError, match=r"--world .*world\.yaml differs on the cluster"):
        there(plan.trials[0])
