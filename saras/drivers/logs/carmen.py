"""CARMEN logs: a message a line, each ending with its time, its host and the logger's time.

    FLASER n ranges... x y theta odom_x odom_y odom_theta
    ROBOTLASER1 type start fov step max accuracy mode n ranges... [m remissions...]
                laser_x laser_y laser_theta robot_x robot_y robot_theta and four or five more
    PARAM name value

Newer logs hold each scan in both forms; the FLASER lines are then the ones read.
"""

import math
from pathlib import Path

import numpy as np

from saras.drivers.logs.recording import FARTHEST_MOUNT, Recording, is_sound
from saras.drivers.protocols import Odometry
from saras.files import InputError, read_text
from saras.geometry import Pose
from saras.navigation.scan import Scan

_RANGE_MIN = 0.02
_NO_RETURN = 80.0  # a SICK scanner reports about 81.9 m
_NARROWEST_FAN, _WIDEST_FAN = 100.0, 275.0  # degrees

_Parameters = dict[str, float]


def read_carmen(path: Path) -> Recording:
    text = _text_of(path)
    lines = [(number, line.split()) for number, line in enumerate(text.split("\n"), 1)]
    lines = [(number, words) for number, words in lines if words]
    kind = "FLASER" if any(words[0] == "FLASER" for _, words in lines) else "ROBOTLASER1"
    parse = _front_laser if kind == "FLASER" else _robot_laser
    parameters = _parameters([words for _, words in lines if words[0] == "PARAM"])
    scans, odometry, faults = [], [], []
    for number, words in lines:
        if words[0] == kind:
            try:
                scan, pose = parse(words[1:], parameters)
            except ValueError as error:
                faults.append((number, str(error)))
            else:
                scans.append(scan)
                odometry.append(pose)
    if not scans:
        line, cause = faults[0] if faults else (None, "no FLASER or ROBOTLASER1 line holds a scan")
        raise InputError(cause, path, line)

    warnings = []
    if faults and faults[-1][0] == lines[-1][0]:
        warnings.append("the log is truncated: on line {}, {}".format(*faults.pop()))
    elif lines[-1][1][0] != kind and not text.endswith("\n"):
        warnings.append(f"the log may be truncated: line {lines[-1][0]} has no end")
    if faults:
        line, cause = faults[0]
        warnings.append(f"skipped {len(faults)} damaged scans; on line {line}, {cause}")
    return Recording(scans, odometry, warnings)


def _text_of(path: Path) -> str:
    """A file that was being written when the power failed ends in zeros."""
    data = path.read_bytes()
    return data.rstrip(b"\0").decode("latin-1") if data.endswith(b"\0" * 4) else read_text(path)


def _parameters(lines: list[list[str]]) -> _Parameters:
    """Those that are numbers."""
    parameters = {}
    for words in lines:
        try:
            parameters[words[1]] = _finite(words[2:3])[0]
        except (ValueError, IndexError):
            continue
    return parameters


def _front_laser(words: list[str], parameters: _Parameters) -> tuple[Scan, Pose]:
    count = _count(words, 0)
    _check_length(words, count + 10)
    stamp, pose = _odometry(words[-3], words[-6:-3])
    # Right to left over half a turn. With an even count, the last ray stops a step short.
    step = math.pi / max(count - count % 2, 1)
    stated = parameters.get("laser_front_laser_resolution", 0.0)
    if _NARROWEST_FAN <= stated * count <= _WIDEST_FAN:  # or it was left over from another set-up
        step = math.radians(stated)
    angles = step * (np.arange(count, dtype=np.float64) - count // 2)
    mount = Pose(parameters.get("robot_frontlaser_offset", 0.0), 0.0)
    ranges = np.array(_numbers(words[1 : 1 + count]))
    range_max = min(parameters.get("robot_front_laser_max") or _NO_RETURN, _NO_RETURN)
    return Scan(stamp, ranges, angles, _RANGE_MIN, range_max, mount), pose


def _robot_laser(words: list[str], _: _Parameters) -> tuple[Scan, Pose]:
    count = _count(words, 7)
    poses = 8 + count
    if poses < len(words) and words[poses].isdecimal():
        poses += 1 + _count(words, poses)
    _check_length(words, poses + (13 if len(words) == poses + 13 else 14))
    _numbers(words[-1:])  # or a line cut by one field would pass for the older, shorter form
    start, _fov, step, range_max = _finite(words[1:5])
    stamp, pose = _odometry(words[-3], words[poses + 3 : poses + 6])
    mount = _odometry(words[-3], words[poses : poses + 3]).pose.seen_from(pose)
    if math.hypot(mount.x, mount.y) > FARTHEST_MOUNT:
        raise ValueError("the laser's pose is nowhere near the robot's")
    ranges, angles = np.array(_numbers(words[8 : 8 + count])), start + step * np.arange(count)
    return Scan(stamp, ranges, angles, _RANGE_MIN, min(range_max, _NO_RETURN), mount), pose


def _odometry(stamp: str, pose: list[str]) -> Odometry:
    odometry = Odometry(_finite([stamp])[0], Pose(*_finite(pose)))
    if not is_sound(odometry):
        raise ValueError(f"'{' '.join(pose)}' is not a pose")
    return odometry


def _count(words: list[str], index: int) -> int:
    if index >= len(words):
        raise ValueError("the scan stops short")
    if not words[index].isdecimal():
        raise ValueError(f"'{words[index][:20]}' is not a count of readings")
    return int(words[index])


def _check_length(words: list[str], needed: int) -> None:
    if len(words) != needed:
        raise ValueError(f"this scan needs {needed} fields, but has {len(words)}")


def _numbers(words: list[str]) -> list[float]:
    numbers = []
    for word in words:
        try:
            numbers.append(float(word))
        except ValueError:
            raise ValueError(f"'{word[:20]}' is not a number") from None
    return numbers


def _finite(words: list[str]) -> list[float]:
    numbers = _numbers(words)
    if not all(map(math.isfinite, numbers)):
        raise ValueError(f"'{' '.join(words)}' must be finite")
    return numbers
