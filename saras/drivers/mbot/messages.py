"""The MBot's LCM messages, to and from bytes.

Each is big-endian: a fingerprint of its type's definition, the time in microseconds, then its
fields. The classic MBot and the current one share their pose and their scan, but their lidars count
angles in opposite senses and their velocity commands differ. Bytes that are not the message
expected raise ValueError.
"""

import math
import struct
from typing import Any

import numpy as np

from saras.drivers.protocols import Odometry
from saras.geometry import ORIGIN, Pose, Twist
from saras.navigation.scan import Scan

POSE = bytes.fromhex("1f317af1246276ac")  # pose_xyt_t, and later pose2D_t
SCAN = bytes.fromhex("89dc5b879a5056cf")  # lidar_t
CLASSIC_COMMAND = bytes.fromhex("e817386df0c405a3")  # mbot_motor_command_t
CURRENT_COMMAND = bytes.fromhex("85d72aee83523195")  # twist2D_t

_TWO_FLOATS = struct.Struct(">8sq2f")
_THREE_FLOATS = struct.Struct(">8sq3f")
_SCAN_HEADER = struct.Struct(">8sqi")
_BYTES_A_RAY = 20  # range, angle, time and intensity


def microseconds(stamp: float) -> int:
    return round(stamp * 1e6)


def stamp_of(data: bytes) -> float:
    """Any message's time in seconds, without decoding the rest."""
    return int.from_bytes(data[8:16], "big", signed=True) / 1e6


def decode_pose(data: bytes) -> Odometry:
    stamp, x, y, theta = unpack(_THREE_FLOATS, POSE, "pose", data)
    return Odometry(stamp, Pose(x, y, theta))


def encode_pose(odometry: Odometry) -> bytes:
    return _THREE_FLOATS.pack(POSE, microseconds(odometry.stamp), *odometry.pose)


def decode_scan(
    data: bytes,
    *,
    clockwise: bool,
    range_min: float = 0.15,
    range_max: float = 5.5,
    mount: Pose = ORIGIN,
) -> Scan:
    """The message carries no limits. The lidar's zero, for no return, becomes infinity."""
    start = _SCAN_HEADER.size
    stamp, rays = unpack(_SCAN_HEADER, SCAN, "scan", data[:start])
    if len(data) != start + rays * _BYTES_A_RAY:
        raise ValueError(f"a scan of {rays} rays cannot be {len(data)} bytes long")
    ranges, angles = np.frombuffer(data, ">f4", 2 * rays, start).astype(float).reshape(2, rays)
    usable = np.isfinite(angles)
    ranges, angles = np.where(ranges > 0, ranges, np.inf)[usable], angles[usable]
    return Scan(stamp, ranges, -angles if clockwise else angles, range_min, range_max, mount)


def encode_scan(scan: Scan, *, clockwise: bool) -> bytes:
    utime, rays = microseconds(scan.stamp), len(scan.ranges)
    angles = (-scan.angles if clockwise else scan.angles) % math.tau
    order = np.argsort(angles)
    ranges = np.where(np.isfinite(scan.ranges), scan.ranges, 0.0)
    return b"".join(
        (
            _SCAN_HEADER.pack(SCAN, utime, rays),
            np.concatenate((ranges[order], angles[order])).astype(">f4").tobytes(),
            np.full(rays, utime, ">i8").tobytes(),
            np.zeros(rays, ">f4").tobytes(),
        )
    )


def decode_command(data: bytes, *, classic: bool) -> Twist:
    if classic:
        _, linear, angular = unpack(_TWO_FLOATS, CLASSIC_COMMAND, "motor command", data)
        return Twist(linear, angular)
    _, linear, sideways, angular = unpack(_THREE_FLOATS, CURRENT_COMMAND, "twist", data)
    return Twist(linear, angular, sideways)


def encode_command(stamp: float, twist: Twist, *, classic: bool) -> bytes:
    utime = microseconds(stamp)
    if classic:
        return _TWO_FLOATS.pack(CLASSIC_COMMAND, utime, twist.linear, twist.angular)
    return _THREE_FLOATS.pack(CURRENT_COMMAND, utime, twist.linear, twist.sideways, twist.angular)


def unpack(layout: struct.Struct, fingerprint: bytes, name: str, data: bytes) -> tuple[Any, ...]:
    """The stamp in seconds, then the other fields."""
    if data[:8] != fingerprint:
        raise ValueError(f"not a {name}: its fingerprint is {data[:8].hex() or 'missing'}")
    if len(data) != layout.size:
        raise ValueError(f"a {name} cannot be {len(data)} bytes long")
    _, utime, *fields = layout.unpack(data)
    if not all(map(math.isfinite, fields)):
        raise ValueError(f"a {name} holds a number that is not finite")
    return (utime / 1e6, *fields)
