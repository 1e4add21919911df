"""A ROS 2 robot, as a back end."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from geometry_msgs.msg import Twist as TwistMessage
from geometry_msgs.msg import TwistStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import CameraInfo, CompressedImage, Image, LaserScan

from saras.drivers.live.inlet import Inlet, Reading
from saras.drivers.live.remote import Inlets, Outlet, RemoteRobot
from saras.drivers.robot import Robot
from saras.drivers.ros import messages, readings
from saras.drivers.ros.graph import RosGraph
from saras.drivers.ros.node import RELIABLE, SENSOR, RosNode
from saras.drivers.ros.outside_slam import RosSlam
from saras.drivers.ros.settings import RosSettings
from saras.geometry import Twist


class RosRobot(RemoteRobot):
    """Its drivers carry the `Ros` capability, and an outside SLAM if the settings name one."""

    def __init__(self, robot: Robot, settings: RosSettings, ros: RosNode) -> None:
        self.ros, self.settings = ros, settings
        self._kinds: dict[str, Any] = {}  # of message, by the full name of each input's topic
        self._command_kind = TwistStamped if settings.stamped else TwistMessage
        self._commands = ros.node.create_publisher(self._command_kind, settings.command, RELIABLE)
        inlets = Inlets(self._inlet(settings.odometry, Odometry, readings.read_odometry))
        inlet = partial(self._inlet, leader=inlets.odometry)
        if settings.scan:
            inlets.lidar = inlet(settings.scan, LaserScan, partial(readings.read_scan, robot.lidar))
        if settings.image:
            inlets.lens = inlet(settings.camera_info, CameraInfo, readings.read_camera_info)
            inlets.camera = (
                inlet(settings.image, CompressedImage, readings.read_compressed_image)
                if settings.compressed
                else inlet(settings.image, Image, readings.read_image)
            )
        wheels = Outlet(ros.node.resolve_topic_name(settings.command), self._publish)
        super().__init__(ros, inlets, wheels, robot)
        self._graph = RosGraph(ros, settings.map_frame)
        self.drivers = replace(self.drivers, capabilities=[self._graph])
        if settings.outside_slam:
            slam = RosSlam(ros, settings.outside_slam, inlets.odometry)
            self.drivers = replace(self.drivers, slam=slam, start=slam.first_pose)

    def close(self) -> None:
        try:
            self._graph.close()
        finally:
            super().close()

    def faults(self) -> dict[str, str]:
        faults = super().faults()
        for name in ("odometry", "lidar", "camera"):
            inlet = getattr(self.inlets, name)
            if inlet and inlet.name in self._kinds and (fault := self._input_fault(inlet.name)):
                faults[name] = fault
        if fault := self._command_fault():
            faults["wheels"] = fault
        return faults

    def _inlet(
        self, topic: str, kind: Any, read: Callable[..., Reading], leader: Inlet[Any] | None = None
    ) -> Inlet[Reading]:
        def take(message: Any) -> None:
            inlet.put(message, readings.stamp_of(message), self.ros.now())

        inlet = Inlet(self.ros.node.resolve_topic_name(topic), read, leader)
        self._kinds[inlet.name] = kind
        self.ros.node.create_subscription(kind, topic, take, SENSOR)
        return inlet

    def _publish(self, twist: Twist) -> None:
        message = messages.twist(twist)
        if self.settings.stamped:
            message = TwistStamped(twist=message)
            message.header.stamp = self.ros.stamp()
            message.header.frame_id = self.settings.base_frame
        self._commands.publish(message)

    def _input_fault(self, topic: str) -> str | None:
        node, wanted = self.ros.node, self._kinds[topic].__name__
        kinds = [_short(info.topic_type) for info in node.get_publishers_info_by_topic(topic)]
        if not kinds:
            others = [
                name
                for name, types in node.get_topic_names_and_types()
                if wanted in map(_short, types) and node.count_publishers(name)
            ]
            hint = f"; {wanted} is published on {', '.join(others)}" if others else ""
            return f"nothing publishes it{hint}"
        if wanted not in kinds:
            return f"it carries {kinds[0]}, not {wanted}"
        if len(kinds) > 1:
            return f"{len(kinds)} nodes publish it: do two robots share a namespace?"
        return None

    def _command_fault(self) -> str | None:
        listeners = self.ros.node.get_subscriptions_info_by_topic(self.wheels.name)
        kinds = [_short(info.topic_type) for info in listeners]
        if not kinds:
            return "nothing listens to it"
        if self._command_kind.__name__ not in kinds:
            stamped = str(kinds[0] == "TwistStamped").lower()
            return f"it takes {kinds[0]}: set `stamped: {stamped}` under `ros`"
        return None


def _short(type_name: str) -> str:
    return type_name.rpartition("/")[2]
