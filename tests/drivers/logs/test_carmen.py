import contextlib
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from saras.drivers.logs.reader import read_log
from saras.files import InputError
from saras.geometry import Pose

ROBOTLASER = "ROBOTLASER1 0 -1 2 1 30 0.01 0 3 1 2 30 {}5.2 6 0 5 6 0 0 0 0 0 0 12.5 host 0.1\n"
numbers = st.floats(-1e4, 1e4)
records = st.tuples(st.lists(st.floats(0, 90), min_size=1), st.tuples(*[numbers] * 3), numbers)


def flaser(ranges, pose=(0, 0, 0), stamp=1.0):
    fields = ("FLASER", len(ranges), *ranges, 9, 9, 9, *pose, stamp, "host", 0.25)
    return " ".join(map(str, fields)) + "\n"


LOG = "".join(flaser([1.5, 2.5, 3.5], (step, 0, 0), step) for step in range(4))


@given(st.lists(records, min_size=1, max_size=4))
def test_scans_come_back_in_the_logs_order(read, written):
    log = read("# a comment\nODOM 0 0 0 0 0 0 1 host 1\n" + "".join(flaser(*r) for r in written))
    pairs = zip(log.scans, log.odometry, strict=True)
    assert [(scan.ranges.tolist(), pose, scan.stamp) for scan, pose in pairs] == written
    assert not log.warnings


@pytest.mark.parametrize(("count", "last"), [(180, 89), (181, 90), (360, 89.5), (361, 90)])
def test_rays_run_from_right_to_left(read, count, last):
    assert np.degrees(read(flaser([1] * count)).scans[0].angles[[0, -1]]) == pytest.approx(
        [-90, last]
    )


def test_parameters_give_the_mount_the_fan_and_the_range(read):
    stated = {"robot_frontlaser_offset": 0.2, "laser_front_laser_resolution": 0.25}
    stated["robot_front_laser_max"] = 8
    header = "".join(f"PARAM {name} {value} 0 host 0\n" for name, value in stated.items())
    narrow, usual = read(header + flaser([1] * 400 + [8.19]) + flaser([1] * 181)).scans
    assert (narrow.mount, len(narrow.points)) == (Pose(0.2, 0), 400)
    assert (narrow.angles[0], usual.angles[0]) == pytest.approx((math.radians(-50), -math.pi / 2))


@pytest.mark.parametrize("remissions", ["", "0 ", "3 7 7 7 "])
def test_the_newer_form_carries_its_own_geometry(read, remissions):
    log = read(ROBOTLASER.format(remissions))
    assert (log.odometry, log.scans[0].stamp) == ([Pose(5, 6, 0)], 12.5)
    expected = [[0.2 + math.cos(1), -math.sin(1)], [2.2, 0]]
    assert log.scans[0].points == pytest.approx(np.array(expected))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_log_saved_on_windows(read, encoding):
    assert len(read(LOG.replace("\n", "\r\n").encode(encoding)).scans) == 4


@given(st.integers(len(LOG) // 4, len(LOG)))
def test_a_truncated_log_gives_its_whole_scans_and_a_warning(read, size):
    log, (whole, rest) = read(LOG[:size]), divmod(size, len(LOG) // 4)
    usable = LOG[size - rest : size].partition("host ")[2]  # only the logger's time is cut
    assert len(log.scans) == whole + bool(usable)
    assert any("truncated" in warning for warning in log.warnings) == bool(rest and not usable)


def test_a_log_cut_by_a_loss_of_power_ends_in_zeros(read):
    log = read(LOG[:-20] + "\0" * 500)
    assert len(log.scans) == 3
    assert "truncated" in log.warnings[0]


def test_a_damaged_scan_is_skipped_and_its_line_named(read):
    log = read(LOG + flaser([1, "2,5"]) + LOG)
    assert len(log.scans) == 8
    assert log.warnings == ["skipped 1 damaged scans; on line 5, '2,5' is not a number"]


@given(st.integers(0, len(LOG)), st.binary(max_size=8) | st.text("0123456789.-e n").map(str.encode))
def test_damage_gives_sound_scans_or_an_input_error(read, at, junk):
    with contextlib.suppress(InputError):
        log = read(LOG.encode()[:at] + junk + LOG.encode()[at + len(junk) :])
        assert np.isfinite(log.odometry).all()
        assert all(np.isfinite(scan.points).all() for scan in log.scans)


def test_the_intel_log(shared_data):
    log = read_log(shared_data / "carmen" / "intel_raw_odom.clf")
    assert (len(log.scans), log.warnings) == (910, [])
