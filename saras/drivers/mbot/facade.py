"""Simulated robots, on the channels of real MBots."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from saras.drivers.mbot import messages, pictures
from saras.drivers.mbot.bus import LcmBus
from saras.drivers.mbot.settings import LcmSettings
from saras.drivers.protocols import Odometry
from saras.drivers.robot import Robot
from saras.geometry import Twist
from saras.navigation.scan import Scan
from saras.perception.camera import CameraModel
from saras.perception.observations import Frame


class LcmFacade:
    """Implements `Facade`."""

    def __init__(self, robot: Robot, settings: LcmSettings) -> None:
        self.bus = LcmBus(settings.url)
        self._settings = settings
        self._clockwise = settings.classic != robot.lidar.upside_down
        self._began = 0.0

    def add_base(self, namespace: str, obey: Callable[[Twist], None]) -> Callable[[Odometry], None]:
        odometry_channel, command_channel = self._settings.base_channels(namespace)

        def take(data: bytes) -> None:
            with suppress(ValueError):  # as the firmware ignores what it cannot read
                obey(messages.decode_command(data, classic=self._settings.classic))

        def publish(odometry: Odometry) -> None:
            stamped = Odometry(self._began + odometry.stamp, odometry.pose)
            self.bus.publish(odometry_channel, messages.encode_pose(stamped))

        self.bus.subscribe(command_channel, take)
        return publish

    def publish_time(self, elapsed: float, began: float) -> None:
        self._began = began

    def publish_scan(self, scan: Scan) -> None:
        if channel := self._settings.scan:
            stamped = replace(scan, stamp=self._began + scan.stamp)
            self.bus.publish(channel, messages.encode_scan(stamped, clockwise=self._clockwise))

    def publish_frame(self, frame: Frame, model: CameraModel) -> None:
        if channel := self._settings.image:
            stamped = Frame(self._began + frame.stamp, frame.image)
            self.bus.publish(channel, pictures.encode_frame(stamped))
