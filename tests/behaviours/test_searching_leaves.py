import pytest

from saras import Pose, Status
from saras.navigation.searching.search import Search
from saras.testing import mock

PICKS = [
    ("pick_frontier", {}, "next_frontier", (0.3,)),
    ("pick_view", {}, "next_view", ()),
    ("pick_nook", {}, "next_nook", ()),
    ("pick_blind_spot", {}, "next_blind_spot", ()),
    ("pick_lost_area", {"last_known": [1, 2]}, "next_lost_area", (Pose(1, 2),)),
    ("pick_view_of", {"target": [1, 2], "near": 0.3, "far": 1}, "view_of", (Pose(1, 2), 0.3, 1)),
]


@pytest.mark.parametrize(("leaf", "ports", "method", "arguments"), PICKS)
def test_a_pick_gives_its_goal_and_keeps_it_when_none_is_left(
    leaf_trial, leaf, ports, method, arguments
):
    search = mock(Search, **{method: Pose(5, 6)})
    run = leaf_trial(leaf, search, **ports)
    assert (run.tick(), run["goal"]) == (Status.SUCCESS, Pose(5, 6))
    getattr(search, method).assert_called_once_with(*arguments)

    getattr(search, method).return_value = None
    assert (run.tick(), run["goal"]) == (Status.FAILURE, Pose(5, 6))
    assert run.reason != f"{leaf} failed"


@pytest.mark.parametrize(("worth", "status"), [(True, Status.SUCCESS), (False, Status.FAILURE)])
def test_worth_a_look(leaf_trial, worth, status):
    assert leaf_trial("worth_a_look", mock(Search, worthwhile=worth)).tick() is status


def test_forget_coverage(leaf_trial):
    search = mock(Search)
    assert leaf_trial("forget_coverage", search).tick() is Status.SUCCESS
    search.start_afresh.assert_called_once_with()
