"""Coverage, lookouts and the potential lost areas, on a map drawn by hand."""

import math

import numpy as np
import pytest

from saras.geometry import ORIGIN, Disc, Pose
from saras.navigation.grid import Grid
from saras.navigation.localiser import Localiser
from saras.navigation.manoeuvres.berths import closes_a_passage
from saras.navigation.manoeuvres.tow_plan import may_be_towed, plan_tow
from saras.navigation.motion import Limits, Stuck
from saras.navigation.navigator import Navigator
from saras.navigation.searching import pla
from saras.navigation.searching.coverage import Coverage, Eye
from saras.navigation.searching.search import Search
from saras.navigation.slam import Slam
from saras.trees import ManualClock

LIMITS = Limits(0.1, 0.25, 1.5, 0.5, 4.0)
EYE = Eye(ORIGIN, 0.45, 1.4)


def two_rooms(door=0.6):
    """Each is 1.5 m square. The door is at the top of the wall between them."""
    log_odds = np.ones((32, 63), np.float32)
    log_odds[1:31, 1:31] = log_odds[1:31, 32:62] = -1
    log_odds[31 - round(door / 0.05) : 31, 31] = -1
    return Grid(5 * log_odds)


def navigator_at(pose, grid):
    return Navigator(Localiser(Slam(pose, grid=grid)), LIMITS, ManualClock())


def search_from(pose, grid):
    navigator = navigator_at(pose, grid)
    return Search(navigator, Coverage(navigator.localiser, EYE, LIMITS.radius))


def seen(search, x, y):
    return search.coverage.settled[tuple(search.coverage.localiser.grid.cells_of(np.array([x, y])))]


def test_the_camera_covers_its_wedge_as_far_as_the_first_wall():
    here = Pose(1.0, 0.4)
    search = search_from(here, two_rooms())
    search.coverage.look(here, 0.0)
    assert seen(search, 1.45, 0.4)
    assert not seen(search, 1.8, 0.4)
    assert not seen(search, 0.5, 0.4)


def test_a_fast_turn_covers_only_what_is_near():
    here = Pose(0.3, 0.8)
    search = search_from(here, two_rooms())
    search.coverage.look(here, 1.5)
    assert seen(search, 0.6, 0.8)
    assert not seen(search, 1.2, 0.8)


def test_lookouts_cover_both_rooms_and_then_run_out():
    search = search_from(Pose(0.4, 0.4), two_rooms())
    for _ in range(80):
        if (view := search.next_view()) is None:
            break
        search.coverage.look(view, 0.0)
    assert view is None
    grid = search.coverage.localiser.grid
    assert search.coverage.settled[grid.free].mean() > 0.93


def test_a_search_ends_even_if_no_lookout_is_ever_reached():
    search = search_from(Pose(0.4, 0.4), two_rooms())
    assert any(search.next_lost_area(Pose(2, 1)) is None for _ in range(400))


def test_the_cost_of_a_lost_area_is_the_published_one():
    assert pla.cost(np.array([[3.0, 4.0]]), Pose(0, 0), Pose(3, 2)) == pytest.approx([5**2 + 2])


def test_the_search_for_a_lost_bot_starts_near_its_last_known_place():
    last_known = Pose(2.8, 0.3)
    view = search_from(Pose(0.4, 0.4), two_rooms()).next_lost_area(last_known)
    assert view.x > 1.6
    assert abs(view.bearing_to(last_known)) < math.pi / 3


@pytest.mark.parametrize(("seeker", "leads"), [(Pose(1.5, 1.25), True), (Pose(2.2, 1.25), False)])
def test_the_seeker_leads_a_tow_only_if_it_can_get_in_front(seeker, leads):
    blind, home = Disc(2.0 if leads else 1.6, 1.25, 0.1), Pose(0.5, 0.5)
    navigator = navigator_at(seeker, two_rooms())
    navigator.others = lambda: [blind]
    plan = plan_tow(navigator, blind, [], home, False)
    assert plan.seeker_leads == leads
    ends = [path.at(path.length) for path in (plan.blind, plan.seeker)]
    assert all(end.distance_to(home) < 0.15 for end in ends)
    assert ends[0].distance_to(ends[1]) > 0.25


def test_no_tow_is_planned_through_a_door_that_is_too_narrow():
    navigator, blind = navigator_at(Pose(0.5, 0.5), two_rooms(door=0.15)), Disc(2.4, 0.8, 0.1)
    assert not may_be_towed(navigator, blind, [], navigator.home)
    with pytest.raises(Stuck, match="no route leads"):
        plan_tow(navigator, blind, [], navigator.home, False)


def test_a_berth_in_a_doorway_closes_it():
    floor = navigator_at(Pose(0.5, 0.5), two_rooms()).cost_map()
    assert closes_a_passage(Pose(1.575, 1.25), 0.1, floor)
    assert not closes_a_passage(Pose(0.8, 0.8), 0.1, floor)
