import pytest

from saras.cli.main import main
from saras.files import InputError
from saras.missions.world_source import open_world

MOUSE = "o---o---o---o\n|     G |   |\no   o---o---o\n| S         |\no---o---o---o\n"


def saras_world(*words):
    with pytest.raises(SystemExit) as exit_:
        main(["world", *map(str, words)])
    return exit_.value.code


def test_a_shipped_world_is_found_by_name():
    assert open_world("hairpins", 0).blind == ((1.60, 0.25, -2.4),)


def test_the_text_and_the_seed_fix_a_generated_world():
    text = "maze:5x4,blind=2,cell=70 cm,faults=glare+move_seeker"
    world = open_world(text, 3)
    assert world.model_dump() == open_world(text, 3).model_dump()
    assert world.maze != open_world(text, 4).maze
    assert (len(world.blind), world.cell) == (2, pytest.approx(0.7))
    assert [event.do for event in world.events] == ["glare", "move_seeker"]


def test_a_micromouse_file_starts_at_s_and_hides_the_blind_bot_at_g(tmp_path):
    (tmp_path / "a,b=c.txt").write_text(MOUSE)
    world = open_world(str(tmp_path / "a,b=c.txt"), 0)
    assert world.seeker[:2] == (0.31, 0.31)
    assert world.blind[0][:2] == pytest.approx((0.93, 0.93), abs=0.08)


def test_no_blind_bot_is_placed_out_of_reach(tmp_path):
    (tmp_path / "mouse.txt").write_text(MOUSE)
    assert all(
        x < 1.24 or y < 0.62 for x, y, _ in open_world(f"{tmp_path}/mouse.txt,blind=4", 0).blind
    )
    with pytest.raises(InputError, match="4 cells can be reached"):
        open_world(f"{tmp_path}/mouse.txt,blind=5", 0)


@pytest.mark.parametrize("name", ["maze1", "tb3_sandbox"])
def test_robots_get_room_in_a_ros_map(shared_data, name):
    for seed in range(3):
        world = open_world(f"{shared_data}/ros_maps/{name}.yaml", seed)
        assert all(world.floor.fits(pose, 0.29) for pose in (world.seeker, *world.blind))
        assert world.seeker.distance_to(world.blind[0]) > 0.59


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("maze:4", "written as maze:4x3"),
        ("maze:0x3", "from 1 to"),
        ("maze:1x1", "too few cells"),
        ("maze:4x3,lops=1", "'lops' is not one of its options"),
        ("maze:4x3,blind=two", "blind: .*integer"),
        ("maze:4x3,faults=fire", "no event called 'fire'; the events are camera_blackout"),
        ("maze:1x1,blind=0,faults=glare", "need a spare cell"),
        ("maze:4x3,cell=0.18", "inside a wall"),
        ("ring,blind=2", "takes no options"),
        ("rnig", "ring"),
    ],
)
def test_a_mistaken_source_is_explained(text, cause):
    with pytest.raises(InputError, match=cause):
        open_world(text, 0)


def test_the_written_file_is_the_same_world(tmp_path):
    path = tmp_path / "world.yaml"
    assert saras_world("5x4", "--seed", 9, "--blind", 2, "--fault", "move_blind", "-o", path) == 0
    drawn = open_world("maze:5x4,blind=2,faults=move_blind", 9)
    assert open_world(str(path), 0).model_dump() == drawn.model_dump()


def test_a_world_made_from_a_map_finds_it_from_its_own_folder(shared_data, tmp_path):
    source = shared_data / "ros_maps" / "maze1.yaml"
    assert saras_world(source, "-o", tmp_path / "world.yaml") == 0
    assert open_world(str(tmp_path / "world.yaml"), 0).map == source.resolve()


def test_the_source_is_never_overwritten(tmp_path):
    path = tmp_path / "mouse.txt"
    path.write_text(MOUSE)
    assert saras_world(path, "-o", path) == 2
    assert path.read_text() == MOUSE
