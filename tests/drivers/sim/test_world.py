import math

import cv2
import numpy as np
import pytest

from saras.drivers.robot import Robot
from saras.drivers.sim.events import NAMES
from saras.drivers.sim.maze import parse_maze
from saras.drivers.sim.mazes import generate_world
from saras.drivers.sim.world import load_world
from saras.files import InputError
from saras.geometry import Pose

WORLD = """\
format: 1
maze: |
  o---o---o
  |       |
  o---o---o
seeker: [0.31, 0.31, 90 deg]
blind:
  - [0.93, 0.31, 0]
events:
  - {at: 5 s, do: link_down, for: 500 ms}
  - {after_blind_drove: 20 cm, do: move_blind, to: [0.9, 0.3, 0]}
"""


def write(folder, text, name="world.yaml"):
    (folder / name).write_text(text)
    return folder / name


def test_a_world_is_read_with_its_units(tmp_path):
    world = load_world(write(tmp_path, WORLD))
    assert world.seeker == pytest.approx((0.31, 0.31, math.pi / 2))
    assert (world.events[0].duration, world.events[1].after_blind_drove) == (0.5, 0.2)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("|       |", "|      |", 4, "ragged"),
        ("maze: |", "maze: >", 2, "maze: |"),
        ("[0.31, 0.31, 90", "[0.31, 0.05, 90", 6, "seeker starts inside a wall"),
        ("[0.93, 0.31, 0]", "[3, 0.31, 0]", 8, "blind0 starts outside the maze"),
        ("[0.93, 0.31, 0]", "[0.45, 0.31, 0]", 8, "blind0 starts inside seeker"),
        ("link_down", "link_dwn", 10, "did you mean 'link_down'"),
        ("do: link_down, ", "", 10, "says when and what"),
        ("  - [0.93, 0.31, 0]", "  [0.93, 0.31, 0]", 8, "write [[x, y, theta]]"),
        (", for: 500 ms", "", 10, "for"),
        ("for: 500 ms", "for: -1", 10, "for"),
        ("at: 5 s, ", "", 10, "either 'at' or 'after_blind_drove'"),
        ("[0.9, 0.3, 0]", "[1.24, 0.3, 0]", 11, "move_blind ends inside a wall"),
        ("do: move_blind", "do: move_blind, robot: blind1", 11, "one of blind0, not 'blind1'"),
        ("blind:\n  - [0.93, 0.31, 0]", "\n", 11, "needs a Blind bot"),
        ("format: 1", "map: x.yaml", 1, "either 'maze' or 'map'"),
    ],
)
def test_mistakes_name_the_file_the_line_and_the_cause(tmp_path, old, new, line, cause):
    path = write(tmp_path, WORLD.replace(old, new))
    with pytest.raises(InputError) as caught:
        load_world(path)
    assert str(caught.value).startswith(f"{path}:{line}")
    assert cause in str(caught.value)


def test_a_wider_robot_may_not_fit(tmp_path):
    with pytest.raises(InputError, match=r"more than 0\.35 m"):
        load_world(write(tmp_path, WORLD), Robot.model_validate({"body": {"radius": 0.35}}))


def test_a_maze_may_be_a_file_beside_the_world(tmp_path):
    path = write(tmp_path, "maze: mouse.txt\nseeker: [0.31, 0.31, 0]")
    with pytest.raises(InputError, match=r"world\.yaml:1.*no maze file"):
        load_world(path)
    write(tmp_path, "o---o\n| S|\no---o\n", "mouse.txt")
    with pytest.raises(InputError, match=r"mouse\.txt:2.*ragged"):
        load_world(path)
    write(tmp_path, "o---o\n| S |\no---o\n", "mouse.txt")
    assert load_world(path).floor.room_at(0.31, 0.31) == pytest.approx(0.3)


def test_a_map_is_solid_wherever_it_is_not_free_and_may_be_turned(tmp_path):
    picture = np.full((20, 40), 254, dtype=np.uint8)
    picture[:, 30:35], picture[:, 35:] = 0, 205
    cv2.imwrite(str(tmp_path / "map.pgm"), picture)
    description = "image: map.pgm\nresolution: 0.05\norigin: [5, 5, 1.5707963]\nnegate: 0\n"
    write(tmp_path, description + "occupied_thresh: 0.65\nfree_thresh: 0.196", "map.yaml")
    floor = load_world(write(tmp_path, "map: map.yaml\nseeker: [4.5, 5.5, 0]")).floor
    assert floor.room_at(4.5, 6.3) == pytest.approx(0.2)
    assert floor.room_at(4.9, 5.5) == pytest.approx(0.1)
    assert not floor.fits(Pose(4.5, 6.9), 0.01)


def loops_in(world):
    maze = parse_maze(world.maze)
    gaps = (~maze.solid[1::2, ::2]).sum() + (~maze.solid[::2, 1::2]).sum()
    assert len(maze.steps_from((0, 0))) == len(maze.cells)
    return gaps - len(maze.cells) + 1


@pytest.mark.parametrize("size", [(2, 1), (1, 5), (4, 3), (16, 16)])
def test_generated_mazes_are_connected_and_sound(size):
    for seed in range(5):
        world = generate_world(*size, seed, faults=NAMES, loops=0)
        world.check(Robot())
        assert loops_in(world) == 0
        assert [event.do for event in world.events] == list(NAMES)


def test_generated_worlds_vary_in_loops_cells_and_headings():
    worlds = [generate_world(3, 3, seed) for seed in range(60)]
    assert {loops_in(world) for world in worlds} == {0, 1, 2}
    for poses in ([world.seeker for world in worlds], [world.blind[0] for world in worlds]):
        assert len({(pose.x // 0.62, pose.y // 0.62) for pose in poses}) == 9
        assert len({pose.theta // (math.pi / 2) for pose in poses}) == 4


def test_faults_leave_the_rest_of_a_generated_world_alone():
    plain = generate_world(5, 4, 7, blind=3)
    faulty = generate_world(5, 4, 7, blind=3, faults=["camera_blackout", "link_down"])
    assert (plain.maze, plain.seeker, plain.blind) == (faulty.maze, faulty.seeker, faulty.blind)
    assert len(plain.blind) == 3
    assert faulty.events[0].duration <= 15
    assert faulty.events[1].duration <= 8
