"""A real robot, made ready for a mission."""

from contextlib import ExitStack
from dataclasses import replace

from saras.drivers.link.seeker import SeekerLink
from saras.drivers.link.tcp import TcpClient
from saras.drivers.live.dead_man import DeadMan
from saras.drivers.protocols import Backend


class LiveBackend:
    """Any real-time back end, with a dead man on its wheels, and TCP links if it has none."""

    def __init__(self, hardware: Backend, channels: list[TcpClient], key: bytes | None) -> None:
        own, wheels = hardware.drivers, DeadMan(hardware.drivers.base, hardware.now)
        self.hardware, self.channels = hardware, [] if own.links else channels
        self.links = [SeekerLink(channel, hardware, key) for channel in self.channels]
        self.drivers = replace(own, base=wheels, links=own.links or self.links)
        self._closing = ExitStack()
        self._closing.callback(hardware.close)
        for channel in channels:
            self._closing.callback(channel.close)
        self._closing.callback(wheels.close)  # the first to be closed

    def now(self) -> float:
        return self.hardware.now()

    def wait_until(self, time: float) -> None:
        self.hardware.wait_until(time)

    def close(self) -> None:
        self._closing.close()
