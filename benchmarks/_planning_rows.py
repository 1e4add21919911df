"""The planner's rows in the table of results on real data."""

import math
import time
from itertools import pairwise

import numpy as np

from saras.geometry import Pose
from saras.navigation.grid import Grid
from saras.navigation.maps import read_map
from saras.navigation.planning import CostMap, Costs

BOTLAB_RADIUS = 0.1
_TIMED_A_MAP = 40
_UNIT = 10_000  # tcod's costs are whole numbers


def movingai(path):
    """The open cells by [y, x], and rows of (start x, start y, goal x, goal y, optimal length)."""
    rows = path.read_text().split("map\n", 1)[1].split()
    scenarios = np.loadtxt(f"{path}.scen", skiprows=1, usecols=range(4, 9))
    return np.isin([list(row) for row in rows], list(".GS")), scenarios.tolist()


def length(route):
    return float(np.hypot(*np.diff(np.asarray(route, float), axis=0).T).sum())


def saras_planner(free):
    """Like the peers' below, a function from (start x, start y, goal x, goal y) to a route."""
    grid = Grid(np.where(free, -1, 1).astype(np.float32), 1.0, Pose(-0.5, -0.5))
    costs = CostMap(grid, 0.0, costs=Costs(turning=0.0, crowding=0.0))
    return lambda x, y, to_x, to_y: costs.plan(Pose(x, y), Pose(to_x, to_y))


def _tcod_planner(free):
    """Its general graph, since its plain A* cuts corners."""
    import tcod.path

    graph, cost = tcod.path.CustomGraph(free.shape), free.astype(np.int8)
    walled = np.pad(cost, 1)
    for up, across in ((0, 1), (1, 0), (0, -1), (-1, 0)):
        graph.add_edge((up, across), _UNIT, cost=cost)
    for up, across in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        sides = (np.roll(walled, -up, 0) & np.roll(walled, -across, 1))[1:-1, 1:-1].copy()
        graph.add_edge((up, across), round(_UNIT * math.sqrt(2)), cost=cost, condition=sides)
    graph.set_heuristic(cardinal=_UNIT, diagonal=round(_UNIT * math.sqrt(2)))

    def plan(x, y, to_x, to_y):
        finder = tcod.path.Pathfinder(graph)
        finder.add_root((y, x))
        return finder.path_to((to_y, to_x))

    return plan


def _tcod_cutting_planner(free):
    import tcod.path

    return tcod.path.AStar(free.T.astype(np.int8), math.sqrt(2)).get_path


def _pathfinding_planner(free):
    from pathfinding.core.diagonal_movement import DiagonalMovement
    from pathfinding.core.grid import Grid as TheirGrid
    from pathfinding.finder.a_star import AStarFinder

    grid = TheirGrid(matrix=free.astype(int).tolist())
    finder = AStarFinder(diagonal_movement=DiagonalMovement.only_when_no_obstacle)
    return lambda x, y, to_x, to_y: finder.find_path(grid.node(x, y), grid.node(to_x, to_y), grid)


def _pyastar2d_planner(free):
    import pyastar2d

    weights = np.where(free, 1, np.inf).astype(np.float32)
    return lambda x, y, to_x, to_y: pyastar2d.astar_path(weights, (y, x), (to_y, to_x), True)


_PEERS = (
    ("tcod", _tcod_planner, "at least 1 x"),
    ("tcod's plain A*, which cuts corners", _tcod_cutting_planner, "for reference"),
    ("pathfinding", _pathfinding_planner, "at least 40 x"),
    ("pyastar2d, whose diagonals cost 1 and cut corners", _pyastar2d_planner, "for reference"),
)


def optimal(free, scenarios):
    plan = saras_planner(free)
    return [math.isclose(length(plan(*ends)), best, rel_tol=1e-5) for *ends, best in scenarios]


def _milliseconds(planner, maps):
    """The mean for a route, over scenarios spread evenly from the shortest to the longest."""
    seconds = 0.0
    for free, scenarios in maps:
        plan = planner(free)
        chosen = np.linspace(0, len(scenarios) - 1, _TIMED_A_MAP).astype(int)
        queries = np.array(scenarios)[chosen, :4].astype(int).tolist()
        plan(*queries[0])
        started = time.process_time()
        for query in queries:
            plan(*query)
        seconds += time.process_time() - started
    return 1000 * seconds / (_TIMED_A_MAP * len(maps))


def least_clearance(grid, route):
    """From any point of a route to the square of any occupied cell, by brute force."""
    walls, least = grid.centres_of(np.argwhere(grid.occupied)), math.inf
    for start, end in pairwise(route):
        for point in np.linspace(start, end, 2 + int(math.dist(start, end) / 0.005)):
            gaps = np.maximum(np.abs(walls - point) - grid.resolution / 2, 0)
            least = min(least, np.hypot(*gaps.T).min(initial=math.inf))
    return least


def botlab_cases(folder):
    """For each case that has all its numbers: whether it is right, and the route's clearance."""
    for path in sorted(folder.glob("*.map")):
        grid = read_map(path)
        costs = CostMap(grid, BOTLAB_RADIUS)
        lines = path.with_name(f"{path.stem}_poses.txt").read_text().splitlines()
        for case in (line.split() for line in lines if len(line.split()) == 5):
            x, y, to_x, to_y, exists = map(float, case)
            route = costs.plan(Pose(x, y), Pose(to_x, to_y))
            room = math.inf if route is None else least_clearance(grid, route)
            yield (route is not None) == exists and room >= BOTLAB_RADIUS - 1e-9, room


def rows(data):
    maps = [movingai(path) for path in sorted((data / "movingai").glob("*.map"))]
    right = [each for free, scenarios in maps for each in optimal(free, scenarios)]
    yield "MovingAI: optimal routes", f"{sum(right)} of {len(right)}", "all"
    for name, planner, target in _PEERS:
        try:
            theirs, ours = _milliseconds(planner, maps), _milliseconds(saras_planner, maps)
            measured = f"{theirs / ours:.1f} x ({ours:.2f} ms against {theirs:.2f})"
        except ImportError:
            measured = "not installed: run `make bench`"
        yield f"MovingAI: speed against {name}", measured, target
    right, rooms = zip(*botlab_cases(data / "botlab" / "astar"), strict=True)
    yield "botlab A* cases: right", f"{sum(right)} of {len(right)}", "all"
    yield "botlab A* cases: least clearance", f"{min(rooms):.3f} m", f"{BOTLAB_RADIUS} m"
