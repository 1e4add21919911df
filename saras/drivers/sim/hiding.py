"""Blocks hidden in a maze by the seed."""

import numpy as np

from saras.drivers.sim.maze import between, middle, parse_maze
from saras.drivers.sim.mazes import facing_anywhere
from saras.drivers.sim.world import World
from saras.files import InputError
from saras.geometry import Pose

_SCATTER = 0.25  # of a cell, each way from its middle


def hide_blocks(world: World, count: int, seed: int) -> World:
    """One to a cell, in dead ends while there are any. Nothing else about the world changes."""
    maze, rng = parse_maze(str(world.maze)), np.random.default_rng([seed, count])
    robots = (*(entrant.start for entrant in world.entrants), *world.blind)
    taken = [(int(pose.x / world.cell), int(pose.y / world.cell)) for pose in robots]
    spare = [cell for cell in maze.steps_from(taken[0]) if cell not in taken]
    if len(spare) < count:
        raise InputError(f"the maze has {len(spare)} spare cells: too few for {count} blocks")
    cells = [spare[index] for index in rng.permutation(len(spare))]
    cells.sort(key=lambda at: sum(not maze.solid[between(at, to)] for to in maze.beside(at)) > 1)
    offsets = rng.uniform(-_SCATTER, _SCATTER, (count, 2)) * world.cell
    blocks = tuple(
        facing_anywhere(middle(cell, world.cell) @ Pose(*offset), rng)
        for cell, offset in zip(cells, offsets.tolist(), strict=False)
    )
    return world.model_copy(update={"blocks": blocks})
