"""Nooks, blind spots and stances, on the map that `explore` made of a maze."""

from contextlib import closing

import numpy as np
import pytest

from saras.capabilities.block import Block
from saras.capabilities.blocks import Blocks
from saras.geometry import ORIGIN, Disc, Pose, Twist
from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.navigation.following import Path
from saras.navigation.safety import Guard
from saras.navigation.searching.nooks import find_nooks


@pytest.fixture
def seeker():
    with closing(Run(RunSpec("fetch_blocks", camera="geometric"))) as run:
        yield run.seekers[0]


def test_the_nooks_of_a_maze_are_its_dead_ends(seeker):
    nooks = find_nooks(seeker.localiser.grid, seeker.navigator.cost_map().clearance)
    cells = sorted((nooks // 0.62).tolist())
    assert cells == [[0, 0], [0, 2], [1, 0], [3, 0], [3, 1]]


def test_the_lookout_on_a_nook_is_marked_until_the_nook_has_been_seen(seeker):
    lookout = seeker.search.next_nook()
    assert [mark.points for mark in seeker.search.marks()] == [[lookout]]
    seeker.coverage.look(lookout, 0.0)
    assert not seeker.search.marks()


def test_a_blind_spot_lies_ahead_on_the_path_and_is_not_named_for_ever(seeker):
    search, here = seeker.search, seeker.navigator.pose
    assert search.next_blind_spot() is None
    seeker.navigator.paths = (Path(np.array([here[:2], (0.31, 0.9)])),)
    seeker.coverage.look(here._replace(theta=-1.57), 0.0)
    assert abs(search.next_blind_spot().theta - 1.57) < 0.5
    assert any(search.next_blind_spot() is None for _ in range(50))


def test_a_stance_for_a_corner_is_on_the_diagonal(seeker):
    target = Pose(0.11, 1.75)
    stance = seeker.search.stances().before(target, 0.17)
    assert stance.distance_to(target) == pytest.approx(0.27, abs=0.011)
    assert stance.theta == pytest.approx(2.36, abs=0.3)
    assert seeker.search.stances().before(Pose(0.62, 0.31), 0.17) is None


def test_spots_leave_home_and_one_another_clear(seeker):
    home, blocks = seeker.navigator.home, next(e for e in seeker.equipment if isinstance(e, Blocks))
    for number in range(4):
        spot = seeker.search.stances().spot_beside(home, 0.25, 0.17)
        assert 0.19 < spot.distance_to(home) < 0.26
        assert all(spot.distance_to(block.pose) > 0.1 for block in blocks.known.values())
        blocks.known[number] = Block(spot, "delivered")


def test_the_roomiest_place_is_away_from_the_wall(seeker):
    seeker.localiser.pose = Pose(0.14, 0.5)
    assert seeker.search.stances().roomiest().x > 0.22


def test_the_guard_stops_short_of_what_the_lidar_passes_over(seeker):
    guard, block = Guard(seeker.navigator.limits), [Disc(0.15, 0.0, 0.035)]
    assert guard.limit(Twist(0.2), ORIGIN, block).linear == pytest.approx(0.0, abs=1e-9)
    assert guard.limit(Twist(-0.2), ORIGIN, block).linear == -0.2
