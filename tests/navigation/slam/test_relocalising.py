import numpy as np

from saras.geometry import ORIGIN
from saras.navigation.slam.relocalising import _is_round

REACH = 0.15
SPREAD = np.linspace(-1, 1, 9)


def wall(x, y, normal):
    return np.column_stack(np.broadcast_arrays(x, y, *normal))


def test_a_hull_is_taken_for_the_robot_left_there():
    outward = np.column_stack((np.cos(SPREAD), np.sin(SPREAD)))
    assert _is_round(np.hstack((0.1 * outward, outward)), ORIGIN, REACH)


def test_neither_a_wall_nor_a_corner_is():
    assert not _is_round(wall(0.1, 0.05 * SPREAD, (1, 0)), ORIGIN, REACH)
    along = 0.06 + 0.04 * SPREAD
    corner = np.vstack((wall(0.1, along, (1, 0)), wall(along, 0.1, (0, 1))))
    assert not _is_round(corner, ORIGIN, REACH)
