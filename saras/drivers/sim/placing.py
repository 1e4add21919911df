"""Worlds made from other people's files, by finding sound places in them for the robots."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy import ndimage

from saras.drivers.sim.mazes import cast, draw_faults, facing_anywhere, people_maze
from saras.drivers.sim.world import CELL, World, read_maze
from saras.files import InputError
from saras.geometry import Floats, Pose
from saras.navigation.grid import Grid
from saras.navigation.maps import read_map

_ROOM_TO_PASS = 0.20
_ROOM_TO_START = 0.30  # as in the middle of a maze's cell
_APART = 0.60


def world_from_maze(
    path: Path,
    seed: int,
    *,
    blind: int = 1,
    roles: Sequence[str] = (),
    faults: Sequence[str] = (),
    cell: float = CELL,
) -> World:
    """Home is the start cell, S. Blind bots take the goal cells, G, and then any within reach."""
    maze, rng = read_maze(path), np.random.default_rng(seed)
    home = maze.starts[0] if maze.starts else (0, 0)
    reachable = [place for place in maze.steps_from(home) if place != home]
    if len(reachable) < blind + len(roles[1:]):
        cause = f"{len(reachable)} cells can be reached from the start: too few for these robots"
        raise InputError(cause, path)
    shuffled = [reachable[index] for index in rng.permutation(len(reachable))]
    hideouts = sorted(shuffled, key=lambda place: place not in maze.goals)
    return people_maze(
        maze, home, hideouts, rng, blind=blind, roles=roles, faults=faults, cell=cell
    )


def world_from_map(
    path: Path, seed: int, *, blind: int = 1, roles: Sequence[str] = (), faults: Sequence[str] = ()
) -> World:
    """Every robot starts well clear of the walls, in the largest region that it can drive in."""
    rng = np.random.default_rng(seed)
    spots = _roomy_spots(read_map(path))
    poses: list[Pose] = []
    team = max(len(roles), 1)
    for number in range(team + blind):
        if not len(spots):
            needed = f"{_ROOM_TO_START} m from any wall and {_APART} m from each other"
            raise InputError(f"the map has no room for {team + blind} robots, {needed}", path)
        beside_home = spots[[poses[0].distances_to(spots).argmin()]] if 0 < number < team else None
        poses.append(_draw(spots if beside_home is None else beside_home, rng))
        spots = spots[np.linalg.norm(spots - poses[-1][:2], axis=1) >= _APART]
    others = poses[team:]
    tow = min(map(poses[0].distance_to, others), default=0.0)
    places = [_draw(spots, rng) for _ in faults if len(spots)]
    events = draw_faults(faults, tow, places, rng)
    return World.model_validate(
        {"map": path.resolve(), "blind": others, "events": events} | cast(roles, poses)
    )


def _roomy_spots(grid: Grid) -> Floats:
    to_centres = ndimage.distance_transform_edt(np.pad(grid.free, 1))[1:-1, 1:-1]
    room = (to_centres - np.sqrt(0.5)) * grid.resolution
    regions, _ = ndimage.label(room >= _ROOM_TO_PASS)
    roomy = room >= _ROOM_TO_START
    largest = np.bincount(regions[roomy], minlength=1).argmax()
    return grid.centres_of(np.argwhere(roomy & (regions == largest)))


def _draw(spots: Floats, rng: Generator) -> Pose:
    return facing_anywhere(Pose(*spots[rng.integers(len(spots))].tolist()), rng)
