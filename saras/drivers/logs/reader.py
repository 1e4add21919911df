"""Read a log of any known kind. The kind is told from the content, never from the name."""

import re
from pathlib import Path

from saras.drivers.logs.bag import read_bag
from saras.drivers.logs.bag_storage import MCAP_MAGIC, SQLITE_MAGIC, ZSTD_MAGIC
from saras.drivers.logs.carmen import read_carmen
from saras.drivers.logs.lcm_log import SYNC, read_lcm
from saras.drivers.logs.recording import Recording
from saras.files import InputError

_HEAD_BYTES = 1 << 20
_CARMEN_LINE = re.compile(rb"(?<![A-Za-z])(FLASER|ROBOTLASER1|ODOM|PARAM)\s")
_NEAR_MISSES = {
    b"#ROSBAG": "this is a ROS 1 bag: convert it to ROS 2 with rosbags-convert",
    b"\x1f\x8b": "this is compressed with gzip: unpack it first",
    b"PK\x03\x04": "this is a zip archive: unpack it first",
    b"BZh": "this is compressed with bzip2: unpack it first",
}


def read_log(
    path: Path | str, *, scan_topic: str | None = None, odometry_topic: str | None = None
) -> Recording:
    """Read an MBot's LCM log, a CARMEN log or a ROS 2 bag. In LCM, a topic is a channel."""
    path = Path(path)
    try:
        recording = _read(path, scan_topic, odometry_topic)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    if not recording.scans:
        raise InputError("; ".join(["the log holds no whole scan", *recording.warnings]), path)
    return recording


def _read(path: Path, scan_topic: str | None, odometry_topic: str | None) -> Recording:
    if path.is_dir():
        return read_bag(path, scan_topic, odometry_topic)
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    if not head:
        raise InputError("the file is empty", path)
    if head.startswith((MCAP_MAGIC, SQLITE_MAGIC, ZSTD_MAGIC)):
        return read_bag(path, scan_topic, odometry_topic)
    if head.startswith(b"rosbag2_bagfile_information"):
        return read_bag(path.parent, scan_topic, odometry_topic)
    for magic, advice in _NEAR_MISSES.items():
        if head.startswith(magic):
            raise InputError(advice, path)
    if head.startswith(SYNC) or head.count(SYNC) > 1:
        return read_lcm(path, scan_topic, odometry_topic)
    if _CARMEN_LINE.search(head.replace(b"\0", b"")):  # the zeros of UTF-16
        return read_carmen(path)
    raise InputError("unknown format: not an MBot's LCM log, a CARMEN log or a ROS 2 bag", path)
