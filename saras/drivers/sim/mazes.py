"""Worlds drawn from a seed: a maze, the robots' places in it, and faults during the tow."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from saras.drivers.sim.maze import Cell, Maze, between, middle
from saras.drivers.sim.world import CELL, World
from saras.files import InputError
from saras.geometry import Pose

_LONGEST_FAULTS = {
    "camera_blackout": 15.0,
    "link_down": 8.0,
    "lidar_dropout": 5.0,
    "wheel_slip": 2.0,
    "glare": 15.0,
    "link_slow": 20.0,
    "link_lossy": 20.0,
}
_CELLS_A_LOOP = 4
_BLIND_SCATTER = 0.12  # of a cell, each way from its middle


def generate_world(
    columns: int,
    rows: int,
    seed: int,
    *,
    loops: int | None = None,
    blind: int = 1,
    faults: Sequence[str] = (),
    cell: float = CELL,
) -> World:
    """A maze in which every cell can be reached, with each robot in a cell of its own.

    Unless told, the number of loops is drawn too, from none to one for every four cells. Faults
    are named as events are. Adding one changes nothing else about the world.
    """
    if blind >= columns * rows:
        raise InputError(f"a {columns}x{rows} maze has too few cells for {blind + 1} robots")
    rng = np.random.default_rng([seed, columns, rows])
    maze = _carve(columns, rows, rng)
    drawn_loops = int(rng.integers(columns * rows // _CELLS_A_LOOP + 1))
    _open_loops(maze, drawn_loops if loops is None else loops, rng)
    cells = maze.cells
    home, *hideouts = (cells[index] for index in rng.permutation(len(cells))[: blind + 1])
    return people_maze(maze, home, hideouts, rng, faults=faults, cell=cell)


def people_maze(
    maze: Maze,
    home: Cell,
    hideouts: Sequence[Cell],
    rng: Generator,
    *,
    faults: Sequence[str] = (),
    cell: float = CELL,
) -> World:
    """The Seeker stands in the middle of a cell, and each Blind bot near one, facing anywhere."""
    steps = maze.steps_from(home)
    seeker = facing_anywhere(middle(home, cell), rng)
    blind = [facing_anywhere(_near_middle(hideout, cell, rng), rng) for hideout in hideouts]
    # The Blind bot's own cell is spare as well, unless it may be another's, still waiting there.
    taken = {home, *(hideouts if len(hideouts) > 1 else ())}
    spare = [middle(place, cell) for place in steps if place not in taken]
    tow = cell * min((steps[hideout] for hideout in hideouts), default=0)
    events = draw_faults(faults, tow, spare, rng)
    return World.model_validate(
        {"cell": cell, "maze": maze.text(), "seeker": seeker, "blind": blind, "events": events}
    )


def draw_faults(
    names: Sequence[str], tow: float, places: Sequence[Pose], rng: Generator
) -> list[dict[str, object]]:
    """An event for each name, which fires during a tow of that length. Moves lead to the places."""
    if names and not (tow and places):
        raise InputError("faults happen during the tow, so they need a Blind bot and a spare cell")
    # A tow cuts corners and ends short of Home, and every fault must still fire.
    surely_driven = max(0.75 * tow - 0.25, 0.1 * tow)
    events: list[dict[str, object]] = []
    for name in names:
        event: dict[str, object] = {
            "after_blind_drove": round(rng.uniform(0.1, 1.0) * surely_driven, 2),
            "do": name,
        }
        if name in _LONGEST_FAULTS:
            event["for"] = round(rng.uniform(0.2, 1.0) * _LONGEST_FAULTS[name], 1)
        else:
            event["to"] = facing_anywhere(places[int(rng.integers(len(places)))], rng)
        events.append(event)
    return events


def facing_anywhere(place: Pose, rng: Generator) -> Pose:
    """The place to the millimetre, as a file would give it, with a heading drawn at random."""
    return Pose(round(place.x, 3), round(place.y, 3), round(rng.uniform(-math.pi, math.pi), 2))


def _near_middle(cell: Cell, pitch: float, rng: Generator) -> Pose:
    x, y = rng.uniform(-_BLIND_SCATTER, _BLIND_SCATTER, 2) * pitch
    return middle(cell, pitch) @ Pose(float(x), float(y))


def _carve(columns: int, rows: int, rng: Generator) -> Maze:
    """A maze without loops, grown as a tree.

    Growing from the newest cell makes long winding passages, and from any cell many short dead
    ends. Each maze draws its own mixture of the two.
    """
    maze = Maze(np.ones((2 * rows + 1, 2 * columns + 1), dtype=np.bool_))
    maze.solid[1::2, 1::2] = False
    winding = rng.uniform(0.5, 1.0)
    growing = [(int(rng.integers(columns)), int(rng.integers(rows)))]
    reached = set(growing)
    while growing:
        index = -1 if rng.random() < winding else int(rng.integers(len(growing)))
        fresh = [cell for cell in maze.beside(growing[index]) if cell not in reached]
        if not fresh:
            del growing[index]
            continue
        cell = fresh[rng.integers(len(fresh))]
        maze.solid[between(growing[index], cell)] = False
        reached.add(cell)
        growing.append(cell)
    return maze


def _open_loops(maze: Maze, count: int, rng: Generator) -> None:
    """Take out inner walls, as many as there are. Each makes one more loop."""
    inner = sorted({between(cell, other) for cell in maze.cells for other in maze.beside(cell)})
    walls = [wall for wall in inner if maze.solid[wall]]
    for index in rng.permutation(len(walls))[:count]:
        maze.solid[walls[index]] = False
