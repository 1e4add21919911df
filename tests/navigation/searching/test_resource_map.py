import pytest

from saras.geometry import Pose
from saras.navigation.searching.resource_map import CERTAIN, LIKELY, UNSEEN, ResourceMap

NEST = Pose(3.2, 3.2)
FAR = Pose(5.9, 5.9)


@pytest.fixture
def known():
    return ResourceMap(Pose(0, 0), Pose(6.4, 6.4), NEST)


def test_a_sighting_raises_its_leaf_and_the_neighbours_once(known):
    for _ in range(3):
        known.add(7, Pose(1.0, 1.0))
    assert [known.weights[at, at] for at in (1, 2, 3)] == [CERTAIN, 2 * UNSEEN, UNSEEN]
    for tag in range(5):
        known.add(tag, Pose(1.0, 1.0))
    assert known.weights[2, 2] == LIKELY


def test_an_empty_visit_lowers_all_but_remembered_resources(known):
    known.add(7, Pose(1.0, 1.0))
    known.lower(Pose(2.0, 1.0))
    assert known.weights[2, 1] < known.weights[3, 1] < UNSEEN == known.weights[4, 1]
    assert known.weights[1, 1] == CERTAIN


def test_the_nearer_resource_is_fetched_first_and_then_the_other(known):
    known.add(1, FAR)
    known.add(2, Pose(1.5, 3.0))
    assert known.best(NEST, 0.8, []) == Pose(1.5, 3.0)
    known.remove(2)
    known.remove(2)
    assert known.best(NEST, 0.8, []) == FAR


def test_a_teammates_goal_is_left_to_it_unless_there_is_plenty(known):
    known.add(1, FAR)
    assert known.best(NEST, 0.8, [FAR]).distance_to(FAR) > 0.8
    known.add(2, FAR)
    known.add(3, FAR)
    assert known.best(NEST, 0.8, [FAR]) == FAR


def test_empty_visits_lead_to_every_leaf(known):
    here, visited = NEST, set()
    for _ in range(150):
        here = known.best(here, 0.8, [])
        known.lower(here)
        visited.add(here)
    assert len(visited) == 64
