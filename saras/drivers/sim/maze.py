"""Mazes, and the micromouse text that they are written in.

o---o---o       `o` is a post, `---` and `|` are walls, and `S` and `G` mark a start and a goal.
| G     |       The origin is the bottom-left post; x runs to the right and y up.
o---o   o       A cell is (column, row), counted from that corner.
| S     |
o---o---o
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from saras.drivers.sim.floor import Floor
from saras.geometry import Floats, Pose
from saras.navigation.grid import Mask

Cell = tuple[int, int]

WALL_THICKNESS = 0.02
POSTS = "o+."
_PITCH = 4  # characters a cell


class MazeTextError(ValueError):
    """A mistake in a maze's text, on a line of that text, counted from zero."""

    def __init__(self, cause: str, line: int) -> None:
        super().__init__(cause)
        self.line = line


@dataclass(frozen=True, eq=False)
class Maze:
    """`solid` has cell (c, r) at [2r + 1, 2c + 1], with its walls and posts all round it."""

    solid: Mask
    starts: tuple[Cell, ...] = ()
    goals: tuple[Cell, ...] = ()

    @property
    def cells(self) -> list[Cell]:
        rows, columns = (count // 2 for count in self.solid.shape)
        return [(column, row) for row in range(rows) for column in range(columns)]

    def steps_from(self, start: Cell) -> dict[Cell, int]:
        """How many cells away each cell is, for those that can be reached."""
        steps, queue = {start: 0}, deque([start])
        while queue:
            cell = queue.popleft()
            for other in self.beside(cell):
                if other not in steps and not self.solid[between(cell, other)]:
                    steps[other] = steps[cell] + 1
                    queue.append(other)
        return steps

    def beside(self, cell: Cell) -> Iterator[Cell]:
        """The cells that share a side with this one, walled off or not."""
        rows, columns = (count // 2 for count in self.solid.shape)
        for right, up in ((1, 0), (0, 1), (-1, 0), (0, -1)):
            if 0 <= cell[0] + right < columns and 0 <= cell[1] + up < rows:
                yield cell[0] + right, cell[1] + up

    def floor(self, pitch: float) -> Floor:
        ys, xs = (_edges(count // 2, pitch) for count in self.solid.shape)
        return Floor(self.solid, xs, ys)

    def text(self) -> str:
        lines = []
        for index, row in enumerate(self.solid):
            marks = (("|", " "), ("   ", "   ")) if index % 2 else (("o", " "), ("---", "   "))
            lines.append("".join(marks[at % 2][not solid] for at, solid in enumerate(row)) + "\n")
        return "".join(reversed(lines))


def between(cell: Cell, other: Cell) -> tuple[int, int]:
    """Where the wall between two neighbours is in `Maze.solid`."""
    return cell[1] + other[1] + 1, cell[0] + other[0] + 1


def middle(cell: Cell, pitch: float, heading: float = 0.0) -> Pose:
    return Pose((cell[0] + 0.5) * pitch, (cell[1] + 0.5) * pitch, heading)


def parse_maze(text: str) -> Maze:
    """Read micromouse text. Blank lines and `#` comments may stand above and below the maze."""
    lines = [(number, line.rstrip()) for number, line in enumerate(text.splitlines())]
    drawn = [number for number, line in lines if line and not line.lstrip().startswith("#")]
    if not drawn:
        raise MazeTextError("the maze is empty", 0)
    lines = lines[drawn[0] : drawn[-1] + 1]
    indent = min(len(line) - len(line.lstrip()) for _, line in lines if line)
    lines = [(number, line[indent:]) for number, line in lines]
    _check_shape(lines)
    solid = np.array(
        [_read_line(line, number, at % 2 == 0) for at, (number, line) in enumerate(lines)][::-1]
    )
    _add_posts_at_wall_ends(solid)
    rows = [line for _, line in lines[-2::-2]]
    return Maze(solid, _marked(rows, "S"), _marked(rows, "G"))


def _check_shape(lines: list[tuple[int, str]]) -> None:
    first, top = lines[0]
    if top[0] not in POSTS or len(top) % _PITCH != 1 or len(top) == 1:
        raise MazeTextError("a maze must begin with a row of posts, such as o---o---o", first)
    for number, line in lines:
        if len(line) != len(top):
            cause = f"the maze is ragged: this row has {len(line)} characters, the first {len(top)}"
            raise MazeTextError(cause, number)
    if len(lines) % 2 == 0 or len(lines) == 1:
        raise MazeTextError("a maze must end with a row of posts, below its cells", lines[-1][0])


def _read_line(line: str, number: int, of_posts: bool) -> list[bool]:
    solid = []
    for start in range(0, len(line), _PITCH):
        narrow, wide = line[start], line[start + 1 : start + _PITCH]
        if narrow not in (POSTS if of_posts else "|") + " ":
            wanted = "a post 'o'" if of_posts else "a wall '|'"
            raise MazeTextError(f"the maze has {narrow!r} where {wanted} or a gap goes", number)
        if of_posts and wide not in ("---", "   ", ""):
            raise MazeTextError(f"the maze has {wide!r} where a wall '---' or a gap goes", number)
        if not of_posts and wide.strip() not in ("", "S", "G"):
            raise MazeTextError(f"the maze has {wide!r} in a cell, which takes only S or G", number)
        solid += [narrow != " ", wide == "---"]
    return solid[:-1]


def _add_posts_at_wall_ends(solid: Mask) -> None:
    """Only a post that would stand alone may be left out."""
    posts, level, upright = solid[::2, ::2], solid[::2, 1::2], solid[1::2, ::2]
    posts[:, :-1] |= level
    posts[:, 1:] |= level
    posts[:-1] |= upright
    posts[1:] |= upright


def _marked(rows: list[str], mark: str) -> tuple[Cell, ...]:
    return tuple(
        (at // _PITCH, row)
        for row, line in enumerate(rows)
        for at, character in enumerate(line)
        if character == mark
    )


def _edges(cells: int, pitch: float) -> Floats:
    lines = np.arange(cells + 1) * pitch
    return np.column_stack((lines - WALL_THICKNESS / 2, lines + WALL_THICKNESS / 2)).ravel()
