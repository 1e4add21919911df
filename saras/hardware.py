"""What a back end of your own is made of: the driver protocols, and the readings they give."""

from saras.drivers.devices import ArmDriver, ArmState
from saras.drivers.live.clock import WallClock
from saras.drivers.protocols import (
    Backend,
    Base,
    Camera,
    Drivers,
    Lidar,
    Odometry,
    OutsideSlam,
    TagSensor,
)
from saras.drivers.tag_camera import TagCamera
from saras.missions.robot_file import RobotFile
from saras.navigation.grid import Grid
from saras.navigation.kinematics import Joints
from saras.navigation.scan import Scan
from saras.perception.camera import CameraModel, read_camera_info
from saras.perception.observations import Detection, Frame, View

__all__ = [
    "ArmDriver",
    "ArmState",
    "Backend",
    "Base",
    "Camera",
    "CameraModel",
    "Detection",
    "Drivers",
    "Frame",
    "Grid",
    "Joints",
    "Lidar",
    "Odometry",
    "OutsideSlam",
    "RobotFile",
    "Scan",
    "TagCamera",
    "TagSensor",
    "View",
    "WallClock",
    "read_camera_info",
]
