"""Simulated robots, on the topics of real ones."""

from collections.abc import Callable, Sequence
from typing import Any

from geometry_msgs.msg import Twist as TwistMessage
from geometry_msgs.msg import TwistStamped
from nav_msgs.msg import Odometry as OdometryMessage
from rosgraph_msgs.msg import Clock

from saras.drivers.protocols import Odometry
from saras.drivers.robot import Robot
from saras.drivers.ros import messages
from saras.drivers.ros.node import RELIABLE, SENSOR, RosNode
from saras.drivers.ros.settings import RosSettings
from saras.geometry import Twist
from saras.navigation.scan import Scan
from saras.perception.camera import CameraModel
from saras.perception.observations import Frame


class RosFacade:
    """Implements `Facade`. Under `use_sim_time` it publishes /clock, which starts from zero."""

    def __init__(self, robot: Robot, settings: RosSettings, arguments: Sequence[str]) -> None:
        own_clock = "--ros-args", "-p", "use_sim_time:=false"  # it cannot wait on itself
        self.bus = RosNode("saras_sim", settings.namespace, [*arguments, *own_clock])
        self._lidar, self._settings = robot.lidar, settings
        self._simulated = settings.use_sim_time or "use_sim_time:=true" in map(str.lower, arguments)
        self._publishers: dict[str, Any] = {}
        self._began = 0.0

    def add_base(self, namespace: str, obey: Callable[[Twist], None]) -> Callable[[Odometry], None]:
        settings = self._settings
        odometry_topic, command_topic = settings.base_topics(namespace)

        def take(message: Any) -> None:
            twist = message.twist if settings.stamped else message
            obey(Twist(twist.linear.x, twist.angular.z, twist.linear.y))

        def publish(odometry: Odometry) -> None:
            message = OdometryMessage(child_frame_id=settings.base_frame)
            message.pose.pose = messages.pose(odometry.pose)
            self._publish(odometry_topic, self._headed(message, odometry.stamp, "odom"), RELIABLE)

        kind = TwistStamped if settings.stamped else TwistMessage
        self.bus.node.create_subscription(kind, command_topic, take, RELIABLE)
        return publish

    def publish_time(self, elapsed: float, began: float) -> None:
        if self._simulated:
            self._publish("/clock", Clock(clock=messages.time(elapsed)), RELIABLE)
        else:
            self._began = began

    def publish_scan(self, scan: Scan) -> None:
        if topic := self._settings.scan:
            message = messages.laser_scan(scan, self._lidar)
            self._publish(topic, self._headed(message, scan.stamp, "lidar"), SENSOR)

    def publish_frame(self, frame: Frame, model: CameraModel) -> None:
        settings = self._settings
        if settings.image:
            info = self._headed(messages.camera_info(model), frame.stamp, "camera")
            image = (messages.compressed_image if settings.compressed else messages.image)(frame)
            self._publish(settings.camera_info, info, SENSOR)
            self._publish(settings.image, self._headed(image, frame.stamp, "camera"), SENSOR)

    def _headed(self, message: Any, stamp: float, frame: str) -> Any:
        message.header.stamp, message.header.frame_id = messages.time(self._began + stamp), frame
        return message

    def _publish(self, topic: str, message: Any, qos: Any) -> None:
        if topic not in self._publishers:
            self._publishers[topic] = self.bus.node.create_publisher(type(message), topic, qos)
        self._publishers[topic].publish(message)
