"""What every kind of log comes down to: scans, each with the odometry at its time."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from saras.drivers.protocols import Odometry
from saras.geometry import Pose, wrap
from saras.navigation.scan import Scan

FARTHEST_MOUNT = 20.0  # metres from a robot to its lidar
_FARTHEST = 1e8  # metres: beyond any map projection, so a damaged number


@dataclass
class Recording:
    """Scans in the log's order. `warnings` says what was damaged, missing or assumed."""

    scans: list[Scan]
    odometry: Sequence[Pose | None]
    warnings: list[str] = field(default_factory=list)


def is_sound(odometry: Odometry) -> bool:
    return bool(np.isfinite(odometry.stamp) and (np.abs(odometry.pose) < _FARTHEST).all())


def poses_at(stamps: Sequence[float], track: Sequence[Odometry]) -> list[Pose | None]:
    """The track, interpolated. It is held for a second past each end, and is None beyond that."""
    if not track:
        return [None] * len(stamps)
    times, first = np.unique([sample.stamp for sample in track], return_index=True)
    poses = np.array([sample.pose for sample in track])[first]
    poses[:, 2] = np.unwrap(poses[:, 2])
    xs, ys, thetas = (np.interp(stamps, times, values).tolist() for values in poses.T)
    return [
        Pose(x, y, wrap(theta)) if times[0] - 1 <= stamp <= times[-1] + 1 else None
        for stamp, x, y, theta in zip(stamps, xs, ys, thetas, strict=True)
    ]


def with_odometry(scans: list[Scan], track: Sequence[Odometry], warnings: list[str]) -> Recording:
    """Pair scans with odometry that was recorded apart from them."""
    odometry = poses_at([scan.stamp for scan in scans], [*filter(is_sound, track)])
    if unpaired := odometry.count(None):
        warnings.append(
            f"there is no odometry at the times of {unpaired} of the {len(scans)} scans, "
            "so those are placed by matching alone"
        )
    return Recording(scans, odometry, warnings)
