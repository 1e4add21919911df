"""ROS messages, read into Saras's own types. A message that makes no sense raises ValueError."""

import math
from typing import Any

import numpy as np

from saras.drivers.live.cameras import decompress, unpack_pixels
from saras.drivers.protocols import Odometry
from saras.drivers.robot import LidarSpec
from saras.geometry import Pose
from saras.navigation.grid import Grid
from saras.navigation.scan import Scan
from saras.perception.camera import CameraModel
from saras.perception.camera_info import COEFFICIENTS
from saras.perception.observations import Frame

EVEN_ODDS = 50  # per cent: a cell at least this likely to be occupied counts as such
CERTAIN = 4.0  # log-odds

_PIXELS = {
    **dict.fromkeys(("mono8", "8UC1", "nv12", "nv21", "nv24"), "y"),
    **dict.fromkeys(("yuv422", "uyvy"), "-y"),
    **dict.fromkeys(("yuv422_yuy2", "yuyv"), "y-"),
    **dict.fromkeys(("bgr8", "8UC3"), "bgr"),
    "rgb8": "rgb",
    "bgra8": "bgr-",
    "rgba8": "rgb-",
    "mono16": "-y",
}


def stamp_of(message: Any) -> float:
    return float(message.header.stamp.sec + message.header.stamp.nanosec * 1e-9)


def read_pose(pose: Any) -> Pose:
    turn = pose.orientation
    x, y, z, w = turn.x, turn.y, turn.z, turn.w
    heading = math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)
    flat = Pose(pose.position.x, pose.position.y, heading)
    if not all(map(math.isfinite, flat)):
        raise ValueError("its pose holds a number that is not finite")
    return flat


def read_odometry(message: Any, stamp: float) -> Odometry:
    """From Odometry or PoseWithCovarianceStamped."""
    return Odometry(stamp, read_pose(message.pose.pose))


def read_scan(lidar: LidarSpec, message: Any, stamp: float) -> Scan:
    """A range counts only within both the message's limits and the robot file's."""
    if not (math.isfinite(message.angle_min) and 0 < abs(message.angle_increment) < math.inf):
        raise ValueError("its angle_min and angle_increment give no angles")
    ranges = np.array(message.ranges, dtype=float)
    angles = message.angle_min + message.angle_increment * np.arange(len(ranges))
    nearest, farthest = lidar.range_min, lidar.range_max
    if message.range_min < message.range_max:
        nearest, farthest = max(nearest, message.range_min), min(farthest, message.range_max)
    mount = lidar.mount.on_the_ground()
    return Scan(stamp, ranges, -angles if lidar.upside_down else angles, nearest, farthest, mount)


def read_image(message: Any, stamp: float) -> Frame:
    pixel = _PIXELS.get(message.encoding)
    if pixel is None:
        raise ValueError(f"the encoding '{message.encoding}' is not one of {', '.join(_PIXELS)}")
    if message.encoding == "mono16" and message.is_bigendian:
        pixel = pixel[::-1]
    size = message.width, message.height, message.step
    return Frame(stamp, unpack_pixels(bytes(message.data), *size, pixel))


def read_compressed_image(message: Any, stamp: float) -> Frame:
    return Frame(stamp, decompress(bytes(message.data)))


def read_camera_info(message: Any, stamp: float) -> CameraModel:
    matrix, lens = np.array(message.k, dtype=float), np.array(message.d, dtype=float)
    name = message.distortion_model or "plumb_bob"
    if not (np.isfinite(matrix).all() and np.isfinite(lens).all() and min(matrix[[0, 4]]) > 0):
        raise ValueError("the camera has not been calibrated")
    if len(lens) not in COEFFICIENTS.get(name, ()):
        raise ValueError(f"cannot use the distortion model '{name}' with {len(lens)} coefficients")
    fisheye = name in ("equidistant", "fisheye")
    lens = lens if len(lens) else np.zeros(5)
    return CameraModel(message.width, message.height, matrix, lens, fisheye)


def read_grid(message: Any, stamp: float) -> Grid:
    info, cells = message.info, np.array(message.data, dtype=np.int8)
    if not (0 < info.resolution < math.inf and 0 < cells.size == info.width * info.height):
        raise ValueError(f"{cells.size} cells are no {info.width}x{info.height} map")
    log_odds = np.select([cells < 0, cells < EVEN_ODDS], [0.0, -CERTAIN], CERTAIN)
    shaped = log_odds.astype(np.float32).reshape(info.height, info.width)
    return Grid(shaped, round(info.resolution, 6), read_pose(info.origin))  # sent as a float32
