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
_LATEST_FAULT = 20.0  # seconds, in a world without a Blind bot
_CELLS_A_LOOP = 4
_BERTH = 0.24  # of a cell from its middle, up and to the right, which leaves room to pass
_BLIND_SCATTER = 0.12  # of a cell, each way from its middle


def generate_world(
    columns: int,
    rows: int,
    seed: int,
    *,
    loops: int | None = None,
    blind: int = 1,
    roles: Sequence[str] = (),
    faults: Sequence[str] = (),
    cell: float = CELL,
) -> World:
    """A maze in which every cell can be reached, with each robot in a cell of its own.

    Unless told, the number of loops is drawn too, from none to one for every four cells. Faults
    are named as events are. Adding one changes nothing else about the world. With `roles` there
    is a team, of one robot for each, in place of the Seeker.
    """
    if (robots := blind + max(len(roles), 1)) > columns * rows:
        raise InputError(f"a {columns}x{rows} maze has too few cells for {robots} robots")
    rng = np.random.default_rng([seed, columns, rows])
    maze = _carve(columns, rows, rng)
    drawn_loops = int(rng.integers(columns * rows // _CELLS_A_LOOP + 1))
    _open_loops(maze, drawn_loops if loops is None else loops, rng)
    cells = maze.cells
    home, *others = (cells[index] for index in rng.permutation(len(cells)))
    return people_maze(maze, home, others, rng, blind=blind, roles=roles, faults=faults, cell=cell)


def people_maze(
    maze: Maze,
    home: Cell,
    others: Sequence[Cell],
    rng: Generator,
    *,
    blind: int = 1,
    roles: Sequence[str] = (),
    faults: Sequence[str] = (),
    cell: float = CELL,
) -> World:
    """A team takes the middles of the cells nearest Home, and Blind bots the first of the others.

    All face anywhere. For a team, each Blind bot has a berth in a corner of a cell near Home.
    """
    steps = maze.steps_from(home)
    posts = list(steps)[: max(len(roles), 1)]
    docks = list(steps)[:blind] if roles else []
    hideouts = sorted((place for place in others if place not in posts), key=docks.__contains__)[
        :blind
    ]
    berths = [(middle(dock, cell) @ Pose(_BERTH * cell, _BERTH * cell))[:2] for dock in docks]
    starts = [facing_anywhere(middle(post, cell), rng) for post in posts]
    bots = [facing_anywhere(_near_middle(hideout, cell, rng), rng) for hideout in hideouts]
    # The Blind bot's own cell is spare as well, unless it may be another's, still waiting there.
    taken = {*posts, *(hideouts if len(hideouts) > 1 else ())}
    spare = [middle(place, cell) for place in steps if place not in taken]
    tow = cell * min((steps[hideout] for hideout in hideouts), default=0)
    events = draw_faults(faults, tow, spare, rng)
    return World.model_validate(
        {"cell": cell, "maze": maze.text(), "blind": bots, "events": events}
        | ({"places": {"berths": np.round(berths, 3).tolist()}} if berths else {})
        | cast(roles, starts)
    )


def cast(roles: Sequence[str], starts: Sequence[Pose]) -> dict[str, object]:
    """A world's `team`, or its `seeker` if there are no roles. Those of one role are numbered."""
    names = [
        role + (str(roles[:index].count(role)) if roles.count(role) > 1 else "")
        for index, role in enumerate(roles)
    ]
    team = [{"name": name, "start": start} for name, start in zip(names, starts, strict=False)]
    return {"team": team} if team else {"seeker": starts[0]}


def draw_faults(
    names: Sequence[str], tow: float, places: Sequence[Pose], rng: Generator
) -> list[dict[str, object]]:
    """An event for each name, during a tow of that length, or early if there is none to come.

    Moves lead to the places.
    """
    if names and not places:
        raise InputError("faults need a spare cell")
    # A tow cuts corners and ends short of Home, and every fault must still fire.
    surely_driven = max(0.75 * tow - 0.25, 0.1 * tow)
    events: list[dict[str, object]] = []
    for name in names:
        trigger, latest = ("after_blind_drove", surely_driven) if tow else ("at", _LATEST_FAULT)
        event: dict[str, object] = {trigger: round(rng.uniform(0.1, 1.0) * latest, 2), "do": name}
        if name in _LONGEST_FAULTS:
            event["for"] = round(rng.uniform(0.2, 1.0) * _LONGEST_FAULTS[name], 1)
        elif name != "disable":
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
