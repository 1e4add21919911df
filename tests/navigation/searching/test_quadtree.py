import itertools

import numpy as np
import pytest

from saras.geometry import Pose
from saras.navigation.searching.quadtree import Quadtree


@pytest.mark.parametrize(("side", "width"), [(15, 15 / 32), (22, 22 / 32), (6.4, 0.8), (0.5, 0.5)])
def test_leaves_are_the_widest_that_the_limit_allows(side, width):
    tree = Quadtree(Pose(1, 1), Pose(1 + side, 1 + side), 0.8, 1.0)
    assert tree.centre((0, 0)) == pytest.approx((1 + width / 2, 1 + width / 2, 0))


def test_a_place_outside_belongs_to_the_nearest_leaf():
    tree = Quadtree(Pose(0, 0), Pose(4, 2), 1.0, 1.0)
    assert tree.leaf_at(Pose(2.5, 0.6)) == (2, 1)
    assert tree.leaf_at(Pose(-3, 9)) == (0, 3)
    assert sorted(tree.neighbours((0, 3))) == [(0, 2), (1, 2), (1, 3)]


@pytest.mark.parametrize("seed", range(10))
def test_the_search_finds_what_trying_every_leaf_does(seed):
    rng, tree = np.random.default_rng(seed), Quadtree(Pose(0, 0), Pose(12, 9), 0.8, 1.0)
    for _ in range(400):
        tree[tuple(rng.integers(16, size=2).tolist())] = rng.uniform(0, 2)
    here = Pose(*rng.uniform(0, 9, 2))

    def cost(place, spread):
        return 1 + max(here.distance_to(place) - spread, 0)

    leaves = itertools.product(range(16), repeat=2)
    assert tree.heaviest(cost) == max(leaves, key=lambda at: tree[at] / cost(tree.centre(at), 0))


def test_the_search_opens_few_nodes_of_a_large_tree():
    tree, asked = Quadtree(Pose(0, 0), Pose(800, 800), 0.8, 1.0), []
    tree[700, 31] = 5.0
    assert tree.heaviest(lambda place, spread: asked.append(place) or 1.0) == (700, 31)
    assert len(asked) == 4 * 10
