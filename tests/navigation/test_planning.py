import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csgraph, lil_matrix

from benchmarks import _planning_rows
from benchmarks._planning_rows import least_clearance, length
from saras.geometry import Disc, Pose
from saras.navigation.grid import Grid
from saras.navigation.navigator import hopeful
from saras.navigation.planning import CostMap, Costs

STEPS = [(0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1)]


def room(width=2.0, height=1.0):
    log_odds = np.ones((round(height / 0.05), round(width / 0.05)), np.float32)
    log_odds[1:-1, 1:-1] = -1
    return Grid(log_odds)


def scattered(seed, side=9):
    free = np.random.default_rng(seed).random((side, side)) > 0.25
    free[0, 0] = free[-1, -1] = True
    return free, Grid(np.where(free, -1, 1).astype(np.float32), 1.0, Pose(-0.5, -0.5))


def cheapest_by_dijkstra(free, price):
    """From the corner, facing east, to each cell; over every heading, with nothing pruned."""
    number = np.arange(free.size * 8).reshape(*free.shape, 8)
    graph, walled = lil_matrix((number.size, number.size)), np.pad(free, 1)
    for row, column, heading in np.ndindex(number.shape):
        for onward, (up, across) in enumerate(STEPS):
            if walled[np.ix_([row + 1, row + 1 + up], [column + 1, column + 1 + across])].all():
                turn = min((onward - heading) % 8, (heading - onward) % 8) * math.pi / 4
                ends = number[row, column, heading], number[row + up, column + across, onward]
                graph[ends] = math.hypot(up, across) + price * turn
    return csgraph.dijkstra(graph.tocsr(), indices=0).reshape(number.shape).min(axis=2)


@pytest.mark.parametrize("price", [0.0, 0.3, 3.0])
@pytest.mark.parametrize("seed", range(8))
def test_a_route_is_the_cheapest_in_length_and_turning(seed, price):
    free, grid = scattered(seed)
    costs = CostMap(grid, 0.0, costs=Costs(turning=price, crowding=0.0))
    for (y, x), best in list(np.ndenumerate(cheapest_by_dijkstra(free, price)))[1:]:
        route = costs.plan(Pose(0, 0), Pose(x, y))
        assert (route is None) == math.isinf(best)
        if route is not None:
            headings = np.unwrap([0, *np.arctan2(*np.diff(route, axis=0).T[::-1])])
            assert length(route) + price * np.abs(np.diff(headings)).sum() == pytest.approx(best)


def test_distances_are_the_shortest_ways():
    free, grid = scattered(1)
    distances = CostMap(grid, 0.0).distances_from(Pose(0, 0))
    assert distances == pytest.approx(cheapest_by_dijkstra(free, 0.0))


@given(st.integers(0, 10_000))
def test_a_route_keeps_its_clearance(seed):
    random, grid = np.random.default_rng(seed), room(1.5, 1.5)
    grid.log_odds[tuple(random.integers(7, 23, (2, 10)))] = 1
    start, goal = random.uniform(0.16, 0.24, 2), random.uniform(1.26, 1.34, 2)
    route = CostMap(grid, 0.1).plan(Pose(*start), Pose(*goal))
    assert route[[0, -1]] == pytest.approx(np.array([start, goal]))
    assert least_clearance(grid, route) >= 0.1 - 1e-9


def test_a_route_keeps_to_the_middle_of_a_corridor():
    route = CostMap(room(3.0, 0.65), 0.1).plan(Pose(0.2, 0.17), Pose(2.8, 0.17))
    assert np.interp(1.5, *route.T) == pytest.approx(0.325, abs=0.051)


def test_a_robot_too_near_a_wall_may_leave_but_not_come_back():
    costs, near, far = CostMap(room(), 0.15), Pose(0.1, 0.5), Pose(1.0, 0.5)
    assert costs.plan(near, far) is not None
    assert costs.plan(far, near) is None
    assert costs.plan(far, near, tolerance=0.2)[-1, 0] == pytest.approx(0.225)


def test_another_robot_blocks_a_corridor():
    ends = Pose(0.3, 0.3), Pose(1.7, 0.3)
    assert CostMap(room(2.0, 0.6), 0.13).plan(*ends) is not None
    assert CostMap(room(2.0, 0.6), 0.13, discs=[Disc(1.0, 0.3, 0.1)]).plan(*ends) is None


def test_unknown_space_is_crossed_only_on_request():
    grid, ends = room(), (Pose(0.3, 0.5), Pose(1.7, 0.5))
    grid.log_odds[1:-1, 20] = 0
    assert CostMap(grid, 0.1).plan(*ends) is None
    assert CostMap(hopeful(grid, ends[1]), 0.1).plan(*ends) is not None


def test_a_turned_map_is_planned_in_the_worlds_frame():
    grid = room()
    grid.origin = Pose(3, -1, 2.0)
    ends = grid.origin @ Pose(0.525, 0.525), grid.origin @ Pose(1.525, 0.525)
    assert length(CostMap(grid, 0.1).plan(*ends)) == pytest.approx(1.0)


@pytest.mark.parametrize("outside", [Pose(-5, 0.5), Pose(1, 1e9), Pose(0.01, 0.01)])
def test_no_route_begins_or_ends_in_a_wall_or_off_the_map(outside):
    costs = CostMap(room(), 0.1)
    assert costs.plan(outside, Pose(1, 0.5)) is None
    assert costs.plan(Pose(1, 0.5), outside) is None


def test_clearance_is_measured_to_the_surface_when_there_is_one():
    random = np.random.default_rng(0)
    surface, points = random.uniform(0, 1, (40, 2)), random.uniform(0, 1, (200, 2))
    exact = np.linalg.norm(points[:, None] - surface, axis=2).min(axis=1)
    measured = CostMap(room(1, 1), 0.1, surface=surface).clearance_at(points)
    assert measured == pytest.approx(exact, abs=0.01)


def test_movingai_routes_are_optimal(shared_data):
    for path in (shared_data / "movingai").glob("*.map"):
        free, scenarios = _planning_rows.movingai(path)
        assert all(_planning_rows.optimal(free, scenarios[::40]))


def test_botlab_cases_are_right(shared_data):
    cases = _planning_rows.botlab_cases(shared_data / "botlab" / "astar")
    assert [right for right, _ in cases] == [True] * 26
