"""LCM logs of an MBot, classic or current.

A log is a run of events: a sync word, a number, the logger's time, two lengths, a channel's name
and a message. They are read here, and not by the lcm package, which is optional and cannot say
where a log was cut or damaged.
"""

import mmap
import struct
from collections.abc import Iterator
from pathlib import Path

from saras.drivers.logs.recording import Recording, with_odometry
from saras.drivers.mbot import messages
from saras.files import InputError

SYNC = bytes.fromhex("eda1da01")
_HEADER = struct.Struct(">4sqqII")
_LONGEST_CHANNEL = 255
_LIDAR_RANGE = 12.0  # an RPLidar's, since the messages give none
_CLASSIC_CHANNELS = {"ODOMETRY", "MBOT_MOTOR_COMMAND", "MBOT_TIMESYNC"}
_CURRENT_CHANNELS = {"MBOT_ODOMETRY", "MBOT_VEL_CMD", "MBOT_VEL"}


def read_events(path: Path, warnings: list[str]) -> Iterator[tuple[str, bytes]]:
    """Each event's channel and message. After damage, reading resumes at the next event."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as log:
        at, damaged = 0, []
        while at < len(log):
            header = log[at : at + _HEADER.size].ljust(_HEADER.size, b"\xff")
            sync, _, _, name_size, size = _HEADER.unpack(header)
            start = at + _HEADER.size + name_size
            if sync == SYNC and name_size <= _LONGEST_CHANNEL and start + size <= len(log):
                channel = log[start - name_size : start].decode(errors="replace")
                yield channel, log[start : start + size]
                at = start + size
            elif (resumed := log.find(SYNC, at + 1)) > 0:
                damaged.append(at)
                at = resumed
            else:
                warnings.append(f"the log is truncated: its last event, at byte {at}, is cut short")
                break
    if damaged:
        warnings.append(f"skipped {len(damaged)} damaged stretches, the first at byte {damaged[0]}")


def read_lcm(path: Path, scan_channel: str | None, odometry_channel: str | None) -> Recording:
    warnings: list[str] = []
    by_channel: dict[str, list[bytes]] = {}
    for channel, message in read_events(path, warnings):
        kept = by_channel.setdefault(channel, [])
        if message.startswith((messages.SCAN, messages.POSE)):
            kept.append(message)
    classic = _is_classic(set(by_channel), warnings)
    lidars = [name for name, kept in by_channel.items() if kept and kept[0][:8] == messages.SCAN]
    scan_channel = scan_channel or (lidars[0] if len(lidars) == 1 else "LIDAR")
    for channel in filter(None, (scan_channel, odometry_channel)):
        if not by_channel.get(channel):
            known = ", ".join(map(repr, sorted(by_channel)[:20])) or "none"
            raise InputError(f"no MBot messages on {channel}; the channels are {known}", path)

    scans, track, faults = [], [], []
    for message in by_channel[scan_channel]:
        try:
            scans.append(messages.decode_scan(message, clockwise=classic, range_max=_LIDAR_RANGE))
        except ValueError as error:
            faults.append(error)
    usual = "ODOMETRY" if classic else "MBOT_ODOMETRY"
    for message in by_channel.get(odometry_channel or usual, ()):
        try:
            track.append(messages.decode_pose(message))
        except ValueError as error:
            faults.append(error)
    if faults:
        warnings.append(f"skipped {len(faults)} messages; of the first, {faults[0]}")
    return with_odometry(scans, track, warnings)


def _is_classic(channels: set[str], warnings: list[str]) -> bool:
    """The two kinds of MBot count their lidars' angles in opposite senses."""
    if "ODOMETRY" in channels:
        return True
    if not channels & (_CLASSIC_CHANNELS | _CURRENT_CHANNELS):
        warnings.append(
            "no channel shows which MBot this is; if a current one, the map is mirrored"
        )
    return not channels & _CURRENT_CHANNELS
