import math
from itertools import accumulate

import numpy as np

from saras.geometry import ORIGIN, Pose
from saras.navigation.slam.pose_graph import Link, relax

SIDE, SURE = Pose(1, 0, math.tau / 12), np.eye(3) * 1e4
RING = list(accumulate([SIDE] * 11, Pose.__matmul__, initial=ORIGIN))
DRIFTED = list(accumulate([SIDE @ Pose(0.05, 0, 0.04)] * 11, Pose.__matmul__, initial=ORIGIN))
LINKS = [Link(index, (index + 1) % 12, SIDE, SURE) for index in range(12)]


def worst_error(links):
    return max(map(Pose.distance_to, relax(DRIFTED, links), RING))


def test_a_drifted_ring_closes():
    assert worst_error(LINKS) < 1e-4


def test_a_false_link_is_outvoted_and_shows_the_most_strain():
    braces = [Link(index, index + 2, SIDE @ SIDE, SURE) for index in range(10)]
    false = Link(0, 6, Pose(0, 0, math.pi), SURE)
    links = [*LINKS, *braces, false]
    relaxed = relax(DRIFTED, links)
    assert worst_error(links) < 0.1
    assert max(links, key=lambda link: link.strain(relaxed)) is false
