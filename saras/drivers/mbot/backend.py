"""An MBot, as a back end."""

from collections.abc import Callable
from dataclasses import replace

from saras.drivers.live.inlet import Inlet, Reading
from saras.drivers.live.remote import Inlets, Outlet, RemoteRobot
from saras.drivers.mbot import messages, pictures
from saras.drivers.mbot.bus import LcmBus
from saras.drivers.mbot.settings import LcmSettings
from saras.drivers.protocols import Odometry
from saras.drivers.robot import Robot
from saras.geometry import Twist
from saras.navigation.scan import Scan
from saras.perception.observations import Frame


def connect(robot: Robot, settings: LcmSettings) -> RemoteRobot:
    bus = LcmBus(settings.url)
    lidar, (odometry_channel, command_channel) = robot.lidar, settings.base_channels()

    def inlet(
        channel: str,
        decode: Callable[[bytes, float], Reading],
        leader: Inlet[Odometry] | None = None,
    ) -> Inlet[Reading]:
        inlet = Inlet(channel, decode, leader)
        bus.subscribe(channel, lambda data: inlet.put(data, messages.stamp_of(data), bus.now()))
        return inlet

    def odometry(data: bytes, stamp: float) -> Odometry:
        return Odometry(stamp, messages.decode_pose(data).pose)

    def scan(data: bytes, stamp: float) -> Scan:
        scan = messages.decode_scan(
            data,
            clockwise=settings.classic != lidar.upside_down,
            range_min=lidar.range_min,
            range_max=lidar.range_max,
            mount=lidar.mount.on_the_ground(),
        )
        return replace(scan, stamp=stamp)

    def frame(data: bytes, stamp: float) -> Frame:
        return Frame(stamp, pictures.decode_frame(data).image)

    def send(twist: Twist) -> None:
        command = messages.encode_command(bus.now(), twist, classic=settings.classic)
        bus.publish(command_channel, command)

    poses = inlet(odometry_channel, odometry)
    inlets = Inlets(
        poses,
        inlet(settings.scan, scan, poses) if settings.scan else None,
        inlet(settings.image, frame, poses) if settings.image else None,
    )
    return RemoteRobot(bus, inlets, Outlet(command_channel, send), robot)
