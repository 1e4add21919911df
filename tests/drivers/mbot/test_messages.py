import math
import struct

import numpy as np
import pytest

from saras.drivers.mbot import messages
from saras.drivers.protocols import Odometry
from saras.geometry import Pose, Twist
from saras.navigation.scan import Scan

SCAN = Scan(2.5, np.array([1.0, np.inf, 3.0]), np.array([0.0, 1.0, 2.0]), 0.15, 5.5)


@pytest.fixture(scope="module")
def recorded(shared_data):
    lcm = pytest.importorskip("lcm")
    channels = {}
    for event in lcm.EventLog(str(shared_data / "botlab/logs/drive_square_no_slam.log")):
        channels.setdefault(event.channel, []).append(event.data)
    return channels


def test_real_poses_come_back_byte_for_byte(recorded):
    for data in recorded["ODOMETRY"] + recorded["TRUE_POSE"]:
        assert messages.encode_pose(messages.decode_pose(data)) == data


def test_real_commands_come_back_byte_for_byte(recorded):
    for data in recorded["MBOT_MOTOR_COMMAND"]:
        stamp = struct.unpack_from(">q", data, 8)[0] / 1e6
        twist = messages.decode_command(data, classic=True)
        assert messages.encode_command(stamp, twist, classic=True) == data


def test_real_scans_agree_with_motion_capture_only_when_read_clockwise(recorded):
    truth = [messages.decode_pose(data) for data in recorded["TRUE_POSE"]]

    def cells_hit(clockwise):
        cells = set()
        for data in recorded["LIDAR"][::5]:
            scan = messages.decode_scan(data, clockwise=clockwise)
            pose = min(truth, key=lambda fix: abs(fix.stamp - scan.stamp)).pose
            cells.update(map(tuple, np.floor(pose.place(scan.points) / 0.1)))
        return len(cells)

    assert cells_hit(clockwise=True) < cells_hit(clockwise=False) / 2


def test_the_current_command_is_a_twist_with_no_sideways_part():
    data = messages.encode_command(1.0, Twist(0.25, -1.0), classic=False)
    assert data.hex() == "85d72aee83523195" + struct.pack(">q3f", 10**6, 0.25, 0, -1).hex()
    assert messages.decode_command(data, classic=False) == Twist(0.25, -1.0)


@pytest.mark.parametrize("clockwise", [False, True])
def test_a_scan_survives_the_round_trip(clockwise):
    data = messages.encode_scan(SCAN, clockwise=clockwise)
    scan = messages.decode_scan(data, clockwise=clockwise)
    assert scan.stamp == 2.5
    assert scan.points == pytest.approx(SCAN.points, abs=1e-5)


def test_other_bytes_are_refused_with_the_cause():
    scan = messages.encode_scan(SCAN, clockwise=False)
    with pytest.raises(ValueError, match="not a pose: its fingerprint is 89dc5b879a5056cf"):
        messages.decode_pose(scan)
    with pytest.raises(ValueError, match="a scan of 3 rays cannot be 79 bytes long"):
        messages.decode_scan(scan[:-1], clockwise=False)
    with pytest.raises(ValueError, match="not finite"):
        messages.decode_pose(messages.encode_pose(Odometry(0.0, Pose(math.nan, 0))))
