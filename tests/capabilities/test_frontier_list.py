import numpy as np
import pytest

from saras.capabilities.frontier_list import FrontierList
from saras.capabilities.team import Team
from saras.drivers.protocols import Badge
from saras.drivers.sim.radio import Radio
from saras.geometry import Disc, Pose
from saras.navigation.grid import Grid
from saras.navigation.localiser import Localiser
from saras.navigation.motion import Limits
from saras.navigation.navigator import Navigator
from saras.navigation.slam import Slam
from saras.trees import ManualClock

WEST, EAST, NORTH = (0.95, 1.05), (8.05, 1.05), (3.75, 2.55)


class Pair:
    """Two robots in a corridor that is open at both ends. Over its wall lies a closed-off room."""

    def __init__(self):
        cells = np.zeros((40, 90), np.float32)
        cells[4:17, 10:80], cells[5:16, 10:80] = 1, -1
        cells[17:25, 31:44], cells[17:25, 32:43] = 1, -1
        self.grid, self.clock = Grid(cells, 0.1), ManualClock()
        ends = Radio(self.clock.now, np.random.default_rng(0)).ends
        self.teams = [Team(Badge(n, f"r{n}", "r", 2), ends[n], 0.15, self.clock) for n in (0, 1)]
        self.one, self.other = (FrontierList(self._navigator(), team) for team in self.teams)

    def _navigator(self):
        localiser = Localiser(Slam(Pose(3.75, 1.05, 1.57)))
        localiser.use_map(self.grid)
        return Navigator(localiser, Limits(0.15, 0.6, 1.5, 1.5, 4.0, True), self.clock)

    def talk(self):
        self.teams[0].speak(None)
        self.teams[1].listen()
        self.other.sense()


@pytest.fixture
def pair():
    return Pair()


def at(target, place):
    return target.midpoint.distance_to(Pose(*place)) < 0.6


@pytest.mark.parametrize("way", ["take_by_route", "take_by_sight"])
def test_the_nearest_frontier_this_side_of_the_wall_goes_to_the_first_to_take_it(pair, way):
    assert at(getattr(pair.one, way)(), WEST)
    pair.talk()
    assert at(getattr(pair.other, way)(), EAST)


def test_a_frontier_with_no_route_is_unreachable_but_tempts_one_that_cannot_plan(pair):
    for place in (WEST, EAST):
        pair.one.blacklist(Disc(*place, 1.0), for_all=False)
    assert pair.one.take_by_route() is None
    assert at(pair.one.take_by_sight(), NORTH)
    assert pair.one.unreachable() == [pytest.approx((*NORTH, 0))]
    assert not pair.teams[0].posts  # it may never get there, so it warns nobody off


def test_only_a_blacklisting_for_all_is_shared_and_outlasts_a_pardon(pair):
    pair.one.blacklist(Disc(*WEST, 1.0), for_all=True)
    pair.one.blacklist(Disc(*EAST, 1.0), for_all=False)
    pair.talk()
    assert [mark.kind for mark in pair.one.marks()] == ["blacklisted"] * 2
    assert at(pair.other.take_by_route(), EAST)
    pair.one.pardon()
    assert at(pair.one.take_by_route(), EAST)


def test_a_frontier_is_open_until_its_midpoint_is_mapped(pair):
    midpoint = pair.one.take_by_route().midpoint
    assert pair.one.is_open(midpoint)
    pair.grid.log_odds[:, :10] = -1
    assert not pair.one.is_open(midpoint)
