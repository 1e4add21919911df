import pytest

from saras.drivers.sim.maze import MazeTextError, parse_maze
from saras.geometry import Pose

TEXT = """\
o---o---o
| G     |
o---o   o
| S     |
o---o---o
"""


def test_cells_are_counted_from_the_bottom_left():
    maze = parse_maze(TEXT)
    assert (maze.starts, maze.goals) == (((0, 0),), ((0, 1),))
    assert maze.steps_from((0, 0)) == {(0, 0): 0, (1, 0): 1, (1, 1): 2, (0, 1): 3}


def test_text_comes_back_without_its_marks():
    assert parse_maze(TEXT).text() == TEXT.replace("S", " ").replace("G", " ")


def test_walls_are_two_centimetres_thick_and_centred_on_the_grid_lines():
    floor = parse_maze(TEXT).floor(0.62)
    assert floor.room_at(0.31, 0.31) == pytest.approx(0.30)
    assert floor.room_at(0.83, 0.62) == pytest.approx(0.20)  # to the end of the middle wall
    assert not floor.fits(Pose(0.31, 0.62), 0.001)
    assert floor.fits(Pose(0.31, 0.50), 0.10)
    assert not floor.fits(Pose(0.31, 0.52), 0.10)


def test_a_lone_post_is_solid_unless_it_is_left_out():
    room = "o---o---o\n|       |\no   {}   o\n|       |\no---o---o"
    assert not parse_maze(room.format("o")).floor(1).fits(Pose(1, 1), 0.1)
    assert parse_maze(room.format(" ")).floor(1).fits(Pose(1, 1), 0.9)


def test_every_face_has_open_floor_on_its_left():
    floor = parse_maze(TEXT).floor(0.62)
    for x1, y1, x2, y2 in floor.faces:
        left, up = -(y2 - y1), x2 - x1
        step = 0.005 / (abs(left) + abs(up))
        behind = Pose((x1 + x2) / 2 - left * step, (y1 + y2) / 2 - up * step)
        assert floor.holds(behind)
        assert not floor.fits(behind, 0.0)


def test_comments_indents_and_trailing_blanks_are_ignored():
    untidy = "# mine\n\n" + "".join(f"  {line}  \r\n" for line in TEXT.splitlines()) + "\n"
    assert parse_maze(untidy).text() == parse_maze(TEXT).text()


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 0, "empty"),
        ("|   |\no---o", 0, "must begin with a row of posts"),
        ("o---o\n|  |\no---o", 1, "ragged: this row has 4 characters, the first 5"),
        ("o---o\n|   |", 1, "must end with a row of posts"),
        ("o---o\n|   |\no- -o", 2, "'- -' where a wall"),
        ("o---o\n!   |\no---o", 1, "'!' where a wall"),
        ("o---o\n| X |\no---o", 1, "only S or G"),
    ],
)
def test_mistakes_name_their_line(text, line, cause):
    with pytest.raises(MazeTextError, match=cause) as caught:
        parse_maze(text)
    assert caught.value.line == line
