import contextlib
import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from saras.drivers.logs.lcm_log import SYNC
from saras.drivers.mbot.messages import encode_pose, encode_scan
from saras.drivers.protocols import Odometry
from saras.files import InputError
from saras.geometry import Pose
from saras.navigation.scan import Scan


def event(channel, message):
    return (
        struct.pack(">4sqqII", SYNC, 0, 0, len(channel), len(message)) + channel.encode() + message
    )


def log_of(odometry="ODOMETRY", lidar="LIDAR", *, clockwise=True):
    """Each scan has one return, 2 m to the left, and comes halfway between two poses."""
    content = b""
    for second in range(4):
        scan = Scan(second + 0.5, np.array([2.0]), np.array([np.pi / 2]), 0.1, 9)
        content += event(odometry, encode_pose(Odometry(second, Pose(second, 0, 0))))
        content += event(lidar, encode_scan(scan, clockwise=clockwise))
    return content


LOG = log_of()


@pytest.mark.parametrize(
    "content", [LOG, log_of("MBOT_ODOMETRY", clockwise=False), log_of(lidar="RPLIDAR_LASER")]
)
def test_each_kind_of_mbot_sees_its_left_on_the_left(read, content):
    log = read(content)
    assert [pose.x for pose in log.odometry] == [0.5, 1.5, 2.5, 3.0]
    assert log.scans[0].points[0] == pytest.approx([0, 2], abs=1e-6)
    assert not log.warnings


def test_odometry_on_another_channel_is_missed_until_it_is_named(read):
    assert "no odometry at the times of 4 of the 4" in read(log_of("WHEELS")).warnings[-1]
    assert read(log_of("WHEELS"), odometry_topic="WHEELS").odometry[0] == Pose(0.5, 0, 0)
    with pytest.raises(InputError, match="on LASER; the channels are 'LIDAR', 'ODOMETRY'"):
        read(LOG, scan_topic="LASER")


@given(st.integers(len(LOG) // 4, len(LOG)))
def test_a_truncated_log_gives_its_whole_scans_and_a_warning(read, size):
    log, (whole, rest) = read(LOG[:size]), divmod(size, len(LOG) // 4)
    assert len(log.scans) == whole
    between_events = rest in (0, LOG.index(SYNC, 1))
    assert any("truncated" in warning for warning in log.warnings) != between_events


def test_reading_resumes_after_damage(read):
    log = read(LOG + b"junk" + LOG)
    assert len(log.scans) == 8
    assert log.warnings == [f"skipped 1 damaged stretches, the first at byte {len(LOG)}"]


@given(st.integers(0, len(LOG)), st.binary(min_size=1, max_size=12))
def test_damage_costs_few_scans_or_gives_an_input_error(read, at, junk):
    with contextlib.suppress(InputError):
        log = read(LOG[:at] + junk + LOG[at + len(junk) :])
        assert len(log.scans) >= 3 or log.warnings
        assert np.isfinite([*filter(None, log.odometry)]).all()
