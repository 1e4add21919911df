import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from saras.drivers.logs.bag_storage import MCAP_MAGIC, SQLITE_MAGIC, ZSTD_MAGIC
from saras.drivers.logs.lcm_log import SYNC
from saras.drivers.logs.reader import read_log
from saras.files import InputError


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b"\x89PNG\r\n", "unknown format"),
        (b"#ROSBAG V2.0\n", "ROS 1 bag: convert it"),
        (gzip.compress(b"FLASER"), "gzip: unpack it first"),
        (b"ODOM 0 0 0 0 0 0 1 host 1\n", "no FLASER or ROBOTLASER1 line"),
        (b"ROBOTLASER1 0 0 1 1 9 0 0 1 2 0 99 0 0 0 0 0 0 0 0 0 0 1 host 1", "nowhere near"),
        (b"\nFLASER 180 1 2 3\n", r"some.log:2: this scan needs 190 fields, but has 4"),
    ],
)
def test_a_wrong_file_is_explained(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_missing_file_and_a_wrong_folder_are_explained(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        read_log(tmp_path / "gone.log")
    pytest.importorskip("rosbags")
    with pytest.raises(InputError, match="this folder is not a ROS 2 bag"):
        read_log(tmp_path)


@given(st.sampled_from([b"", b"FLASER ", SYNC, MCAP_MAGIC, SQLITE_MAGIC, ZSTD_MAGIC]), st.binary())
def test_noise_is_refused_however_it_begins(read, magic, noise):
    with pytest.raises(InputError):
        read(magic + noise)
