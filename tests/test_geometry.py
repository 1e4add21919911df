import math

import numpy as np
import pytest

from saras.geometry import Mount, Pose, Twist, wrap


def test_poses_chain_and_invert():
    robot = Pose(1.0, 2.0, math.pi / 2)
    ahead = robot @ Pose(0.5, 0.0, 0.1)
    assert ahead == pytest.approx((1.0, 2.5, math.pi / 2 + 0.1))
    assert ahead.seen_from(robot) == pytest.approx((0.5, 0.0, 0.1))
    assert robot.place(np.array([[0.5, 0.0]]))[0] == pytest.approx((1.0, 2.5))


def test_bearing_takes_the_short_way_round():
    assert Pose(0, 0, 3.0).bearing_to(Pose(-1, -0.1)) == pytest.approx(0.2413, abs=1e-3)
    assert wrap(3 * math.pi / 2) == pytest.approx(-math.pi / 2)


def test_a_twist_travels_along_an_arc():
    assert Twist(1.0, 1.0).travel(math.pi / 2) == pytest.approx((1.0, 1.0, math.pi / 2))
    assert Twist(-0.2, 0.0).travel(2.0) == pytest.approx((-0.4, 0.0, 0.0))


def test_a_mount_pitched_forwards_looks_down():
    looks = Mount(z=0.2, pitch=math.pi / 2).matrix() @ [1, 0, 0, 1]
    assert looks == pytest.approx([0, 0, -0.8, 1])
