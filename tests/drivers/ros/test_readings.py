"""A reader needs only a message's fields, so these run without ROS."""

import math
from types import SimpleNamespace as Message

import numpy as np
import pytest

from saras.drivers.robot import LidarSpec
from saras.drivers.ros import readings
from saras.geometry import Mount


def pose(x=0.0, yaw=0.0):
    turn = Message(x=0.0, y=0.0, z=math.sin(yaw / 2), w=math.cos(yaw / 2))
    return Message(position=Message(x=x, y=0.0), orientation=turn)


def scan(ranges, **changes):
    fields = {"angle_min": 0.0, "angle_increment": math.pi / 2, "range_min": 0.1, "range_max": 3.0}
    return Message(ranges=ranges, **fields | changes)


def test_only_finite_returns_within_both_limits_are_points():
    message = scan([math.nan, 1.0, math.inf, 0.0, 0.12, 4.0, -math.inf])
    points = readings.read_scan(LidarSpec(), message, 0.0).points
    assert points == pytest.approx(np.array([[0.0, 1.0]]))


@pytest.mark.parametrize(
    ("mount", "point"), [(Mount(x=0.1, yaw=math.pi), (0.1, -1)), (Mount(roll=math.pi), (0, -1))]
)
def test_a_lidar_may_be_turned_or_upside_down(mount, point):
    points = readings.read_scan(LidarSpec(mount=mount), scan([0.0, 1.0]), 0.0).points
    assert points[0] == pytest.approx(point)


@pytest.mark.parametrize(
    ("encoding", "pixel", "grey"),
    [
        ("mono8", [9], 9),
        ("rgb8", [255, 0, 0], 76),
        ("bgra8", [255, 0, 0, 7], 29),
        ("yuv422_yuy2", [9, 128], 9),
        ("mono16", [1, 200], 200),
    ],
)
def test_padded_rows_of_any_encoding_become_grey(encoding, pixel, grey):
    row = bytes(pixel * 3 + [77] * 5)
    size = {"width": 3, "height": 2, "step": len(row)}
    message = Message(encoding=encoding, is_bigendian=0, data=row * 2, **size)
    assert readings.read_image(message, 0.0).image.tolist() == [[grey] * 3] * 2


def test_a_map_keeps_free_occupied_and_unknown_apart():
    info = Message(width=3, height=1, resolution=float(np.float32(0.05)), origin=pose(2.0, 1.0))
    grid = readings.read_grid(Message(info=info, data=[0, 100, -1]), 0.0)
    assert np.sign(grid.log_odds).tolist() == [[-1, 1, 0]]
    assert (grid.resolution, grid.origin) == (0.05, pytest.approx((2.0, 0.0, 1.0)))


@pytest.mark.parametrize(
    ("read", "message", "cause"),
    [
        (readings.read_odometry, Message(pose=Message(pose=pose(math.nan))), "not finite"),
        (readings.read_image, Message(encoding="32FC1"), "the encoding '32FC1' is not one of"),
        (
            readings.read_image,
            Message(encoding="mono8", width=4, height=4, step=4, data=bytes(15)),
            "15 bytes in rows of 4 are no 4x4 picture",
        ),
        (readings.read_compressed_image, Message(data=b"\xff\xd8"), "damaged"),
        (
            readings.read_camera_info,
            Message(k=[0.0] * 9, d=[], distortion_model=""),
            "has not been calibrated",
        ),
    ],
)
def test_a_senseless_message_is_refused_with_the_cause(read, message, cause):
    with pytest.raises(ValueError, match=cause):
        read(message, 0.0)
