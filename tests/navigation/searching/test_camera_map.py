import math

import numpy as np

from saras.geometry import ORIGIN, Disc, Pose
from saras.navigation.scan import Scan
from saras.navigation.searching.camera_map import CameraMap

ANGLES = np.linspace(-math.pi, math.pi, 360, endpoint=False)
AHEAD, NOBODY = abs(ANGLES) <= math.radians(30), np.empty((0, 3))


def drawn(ranges, pose=ORIGIN, others=NOBODY, on=None):
    on = on or CameraMap(pose)
    on.draw(Scan(0.0, np.broadcast_to(ranges, 360), ANGLES, 0.12, 9.0), pose, AHEAD, 3.0, others)
    return on


def state(camera_map, x, y):
    grid = camera_map.grid
    cell = grid.cells_of(np.array((x, y)))
    inside = ((cell >= 0) & (cell < grid.log_odds.shape)).all()
    return ("unknown", "occupied", "free")[
        int(np.sign(grid.log_odds[tuple(cell)])) if inside else 0
    ]


def test_only_the_cameras_wedge_is_mapped():
    seen = drawn(2.05, Pose(-5, 7, math.pi / 2))
    assert state(seen, -4.95, 8.0) == "free"
    assert state(seen, -4.95, 9.05) == "occupied"
    assert {state(seen, *place) for place in [(-5, 9.3), (-4, 8), (-5, 6.5)]} == {"unknown"}


def test_nothing_is_mapped_beyond_the_cameras_range():
    for ranges in (4.0, math.inf):
        seen = drawn(ranges)
        assert (state(seen, 2.85, 0.05), state(seen, 3.15, 0.05)) == ("free", "unknown")
        assert not seen.grid.occupied.any()


def test_lost_rays_make_no_hole_in_a_wall():
    ranges = np.full(360, 1.05)
    ranges[179:182] = math.inf, math.nan, math.inf
    assert state(drawn(ranges), 1.55, 0.01) == "unknown"


def test_a_teammate_is_not_mapped_and_can_be_erased_if_it_was():
    assert state(drawn(1.05, others=np.array([[1.2, 0, 0.3]])), 1.05, 0.05) != "occupied"
    seen = drawn(1.05)
    seen.erase(Disc(1.2, 0, 0.3))
    assert (state(seen, 1.05, 0.05), state(seen, 0.95, 0.45)) == ("unknown", "occupied")


def test_an_obstacle_that_has_gone_fades_but_not_at_one_look():
    seen = drawn(2.05, on=drawn(1.05))
    assert state(seen, 1.05, 0.05) == "occupied"
    for _ in range(10):
        drawn(2.05, on=seen)
    assert state(seen, 1.05, 0.05) == "free"


def test_news_is_told_once_and_lands_in_the_same_place_on_another_map():
    sender, receiver = drawn(2.05, Pose(-20, 3)), drawn(1.05)
    receiver.news()
    receiver.merge(sender.news())
    assert [state(receiver, x, 3.05) for x in (-19, -17.95, -17)] == ["free", "occupied", "unknown"]
    assert state(receiver, 1.05, 0.05) == "occupied"
    assert len(sender.news()) == len(receiver.news()) == 0
