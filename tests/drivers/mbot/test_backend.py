"""The back end on LCM's in-process queue, which touches no network."""

import signal
import struct

import numpy as np
import pytest

from saras.drivers.live import remote
from saras.drivers.mbot import messages, pictures
from saras.drivers.mbot.backend import connect
from saras.drivers.mbot.settings import LcmSettings
from saras.drivers.robot import Robot
from saras.geometry import Twist
from saras.perception.observations import Frame

lcm = pytest.importorskip("lcm")


@pytest.fixture
def mbot(monkeypatch):
    monkeypatch.setattr(remote, "DISCOVERY", 0.0)
    return connect(Robot(), LcmSettings(url="memq://", generation="classic", image=None))


def deliver(mbot, channel, data):
    mbot.bus.publish(channel, data)
    mbot.wait_until(0.0)


def test_a_real_log_played_on_the_bus_comes_out_of_the_drivers(mbot, shared_data):
    scans = 0
    for event in lcm.EventLog(str(shared_data / "botlab/logs/drive_square_no_slam.log")):
        deliver(mbot, event.channel, event.data)
        if event.channel == "ODOMETRY":
            pose = struct.unpack_from(">3f", event.data, 16)
        elif event.channel == "LIDAR":
            recorded, scans = messages.decode_scan(event.data, clockwise=True), scans + 1
            assert np.array_equal(mbot.drivers.lidar.scan().points, recorded.points)
    assert scans > 100
    assert mbot.drivers.base.odometry().pose == pytest.approx(pose, abs=1e-3)
    assert mbot.faults() == {}


def test_a_command_has_the_classic_channel_and_bytes(mbot):
    heard = []
    mbot.bus.subscribe("MBOT_MOTOR_COMMAND", heard.append)
    mbot.drivers.base.drive(Twist(0.25, -1.0))
    mbot.wait_until(0.0)
    assert [struct.unpack(">Q8x2f", data) for data in heard] == [(0xE817386DF0C405A3, 0.25, -1.0)]


def test_foreign_bytes_are_a_fault_and_no_reading(mbot):
    deliver(mbot, "LIDAR", b"hello")
    assert mbot.drivers.lidar.scan() is None
    assert mbot.faults() == {"lidar": "not a scan: its fingerprint is 68656c6c6f"}


def test_a_signal_does_not_break_a_wait(mbot):
    caught, due = [], mbot.now() + 0.1
    before = signal.signal(signal.SIGALRM, lambda *_: caught.append(True))
    signal.setitimer(signal.ITIMER_REAL, 0.02)
    try:
        mbot.wait_until(due)
    finally:
        signal.signal(signal.SIGALRM, before)
    assert caught
    assert mbot.now() >= due


def test_pictures_are_read_raw_or_compressed():
    image = np.tile(np.arange(64, dtype=np.uint8), (48, 1))
    grey = 1497715271  # bot_core.image_t.PIXEL_FORMAT_GRAY
    raw = struct.pack(">8sq5i", pictures.IMAGE, 2_500_000, 64, 48, 64, grey, image.size)
    for data in (raw + image.tobytes() + bytes(4), pictures.encode_frame(Frame(2.5, image))):
        frame = pictures.decode_frame(data)
        assert frame.stamp == 2.5
        assert np.abs(frame.image.astype(int) - image).max() <= 2
