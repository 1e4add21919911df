"""Saras's own types, written as ROS messages. Headers are for the caller to fill in."""

import math
from array import array

import numpy as np
from builtin_interfaces.msg import Time
from geometry_msgs import msg as geometry
from nav_msgs.msg import OccupancyGrid
from sensor_msgs.msg import CameraInfo, CompressedImage, Image, LaserScan

from saras.drivers.live.cameras import compress
from saras.drivers.robot import LidarSpec
from saras.geometry import Pose, Twist
from saras.navigation.grid import Grid
from saras.navigation.scan import Scan
from saras.perception.camera import CameraModel
from saras.perception.observations import Frame


def time(seconds: float) -> Time:
    whole, part = divmod(round(seconds * 1e6), 1_000_000)
    return Time(sec=whole, nanosec=part * 1000)


def pose(pose: Pose) -> geometry.Pose:
    return geometry.Pose(
        position=geometry.Point(x=float(pose.x), y=float(pose.y)),
        orientation=geometry.Quaternion(z=math.sin(pose.theta / 2), w=math.cos(pose.theta / 2)),
    )


def twist(twist: Twist) -> geometry.Twist:
    return geometry.Twist(
        linear=geometry.Vector3(x=float(twist.linear), y=float(twist.sideways)),
        angular=geometry.Vector3(z=float(twist.angular)),
    )


def laser_scan(scan: Scan, lidar: LidarSpec) -> LaserScan:
    """Of a scan whose rays are evenly spaced."""
    angles = -scan.angles if lidar.upside_down else scan.angles
    return LaserScan(
        angle_min=float(angles[0]),
        angle_max=float(angles[-1]),
        angle_increment=float(angles[-1] - angles[0]) / max(len(angles) - 1, 1),
        scan_time=1 / lidar.rate,
        range_min=float(scan.range_min),
        range_max=float(scan.range_max),
        ranges=array("f", scan.ranges.astype(np.float32).tobytes()),
    )


def image(frame: Frame) -> Image:
    height, width = frame.image.shape
    pixels = array("B", frame.image.tobytes())
    return Image(width=width, height=height, encoding="mono8", step=width, data=pixels)


def compressed_image(frame: Frame) -> CompressedImage:
    return CompressedImage(format="jpeg", data=array("B", compress(frame.image)))


def camera_info(model: CameraModel) -> CameraInfo:
    return CameraInfo(
        width=model.width,
        height=model.height,
        distortion_model="equidistant" if model.fisheye else "plumb_bob",
        d=model.distortion.tolist(),
        k=model.matrix.ravel(),
        r=np.eye(3).ravel(),
        p=np.column_stack((model.matrix, np.zeros(3))).ravel(),
    )


def occupancy_grid(grid: Grid) -> OccupancyGrid:
    cells = np.select([grid.occupied, grid.free], [100, 0], -1).astype(np.int8)
    message = OccupancyGrid(data=array("b", cells.tobytes()))
    info = message.info
    info.height, info.width = cells.shape
    info.resolution, info.origin = float(grid.resolution), pose(grid.origin)
    return message
