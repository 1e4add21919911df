"""ROS 2 bags: scans, odometry from its topic or from tf, and the lidar's mount from tf."""

import math
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from transforms3d import affines, quaternions

from saras.drivers.logs.bag_storage import read_messages
from saras.drivers.logs.recording import FARTHEST_MOUNT, Recording, with_odometry
from saras.drivers.protocols import Odometry
from saras.files import InputError
from saras.geometry import Floats, Pose
from saras.navigation.scan import Scan

_SCAN, _ODOMETRY = "sensor_msgs/msg/LaserScan", "nav_msgs/msg/Odometry"
_TF = "tf2_msgs/msg/TFMessage"

_Topics = dict[str, list[Any]]


def read_bag(path: Path, scan_topic: str | None, odometry_topic: str | None) -> Recording:
    warnings: list[str] = []
    by_kind = _decode(path, warnings)
    if not by_kind[_SCAN]:
        raise InputError("; ".join([f"the bag holds no {_SCAN} messages", *warnings]), path)
    sweeps = _choose(by_kind[_SCAN], scan_topic, "scan", path)
    links = [link for topic in by_kind[_TF].values() for tf in topic for link in tf.transforms]

    if by_kind[_ODOMETRY] or odometry_topic:
        moves = _choose(by_kind[_ODOMETRY], odometry_topic, "odom", path)
        placed = [(move, move.pose.pose.position, move.pose.pose.orientation) for move in moves]
    else:
        moves = [link for link in links if link.header.frame_id.split("/")[-1] == "odom"]
        placed = [(move, move.transform.translation, move.transform.rotation) for move in moves]
    track = [Odometry(_stamp(move), _on_the_ground(_matrix(*pose))) for move, *pose in placed]

    lidar = sweeps[0].header.frame_id.lstrip("/")
    base = (moves[0].child_frame_id.lstrip("/") if moves else "") or "base_link"
    mount = _between(links, base, lidar)
    if mount is None or np.abs(mount).max() > FARTHEST_MOUNT:
        warnings.append(f"tf has no sound way from {base} to {lidar}; they are taken to coincide")
        mount = np.eye(4)
    return with_odometry([_scan(sweep, mount) for sweep in sweeps], track, warnings)


@cache
def _message_types() -> Any:
    from rosbags.typesys import Stores, get_typestore

    return get_typestore(Stores.LATEST)


def _decode(path: Path, warnings: list[str]) -> dict[str, _Topics]:
    try:
        types = _message_types()
    except ImportError:
        raise InputError("reading a ROS 2 bag needs: pip install rosbags", path) from None
    by_kind: dict[str, _Topics] = {kind: defaultdict(list) for kind in (_SCAN, _ODOMETRY, _TF)}
    damaged = []
    for topic, kind, data in read_messages(path, by_kind, warnings):
        try:
            message = types.deserialize_cdr(data, kind)
        except Exception:  # the generated decoders raise whatever they trip over
            damaged.append(topic)
        else:
            by_kind[kind][topic].append(message)
    if damaged:
        warnings.append(f"skipped {len(damaged)} damaged messages, the first on {damaged[0]}")
    return by_kind


def _choose(topics: _Topics, asked: str | None, usual: str, path: Path) -> list[Any]:
    """The topic asked for, or the only one, or the one with the usual name."""
    name = "/" + (asked or usual).lstrip("/")
    matches = [topic for topic in topics if "/" + topic.lstrip("/") == name]
    if not asked and not matches:
        matches = [topic for topic in topics if topic.endswith(name) or len(topics) == 1]
    if len(matches) != 1:
        choices = ", ".join(sorted(topics)) or "none"
        raise InputError(f"choose a topic with --{usual}-topic; the bag has {choices}", path)
    return topics[matches[0]]


def _stamp(message: Any) -> float:
    return float(message.header.stamp.sec + message.header.stamp.nanosec * 1e-9)


def _matrix(position: Any, rotation: Any) -> Floats:
    with np.errstate(all="ignore"):
        turn = quaternions.quat2mat((rotation.w, rotation.x, rotation.y, rotation.z))
        return np.asarray(affines.compose((position.x, position.y, position.z), turn, np.ones(3)))


def _on_the_ground(matrix: Floats) -> Pose:
    return Pose(float(matrix[0, 3]), float(matrix[1, 3]), math.atan2(matrix[1, 0], matrix[0, 0]))


def _between(links: list[Any], base: str, part: str) -> Floats | None:
    """The transform from a part to the base, by way of their nearest common ancestor."""
    parents = {link.child_frame_id.lstrip("/"): link for link in links}

    def ancestry(frame: str) -> dict[str, Floats]:
        chain, matrix = {}, np.eye(4)
        while frame not in chain:
            chain[frame] = matrix
            if (link := parents.get(frame)) is not None:
                matrix = _matrix(link.transform.translation, link.transform.rotation) @ matrix
                frame = link.header.frame_id.lstrip("/")
        return chain

    above_base = ancestry(base)
    for frame, matrix in ancestry(part).items():
        if frame in above_base and np.isfinite([matrix, above_base[frame]]).all():
            return np.linalg.solve(above_base[frame], matrix).astype(np.float64)
    return None


def _scan(sweep: Any, mount: Floats) -> Scan:
    with np.errstate(invalid="ignore"):
        ranges = np.array(sweep.ranges, dtype=np.float64)
        angles = sweep.angle_min + sweep.angle_increment * np.arange(len(ranges))
    if mount[2, 2] < 0:  # hung upside down
        angles = -angles
    limits = float(sweep.range_min), float(sweep.range_max)
    return Scan(_stamp(sweep), ranges, angles, *limits, _on_the_ground(mount))
