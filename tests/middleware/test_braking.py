"""How soon the robots brake in mid-tow, by the simulator's record of where they truly were.

The simulated bases have no timeout here: they keep to their last command for ever.
"""

import csv
import signal
import time

import numpy as np
import pytest
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import LaserScan

from saras.drivers.robot import Body
from tests.middleware.cast import Relay, until, until_towing

ROBOT = "mbot_ros"
WATCHED_FOR = 2.5  # seconds after the mishap
CORRIDOR = """
maze: |
  o---o---o---o---o
  |               |
  o---o---o---o---o
seeker: [0.31, 0.31, 0]
blind: [[1.9, 0.31, 3.14]]
"""
RAISING_MISSION = """
include: [exploring, towing]
tree:
  reactive_sequence:
    - raise_on_cue
    - sequence: [initialise, explore: {bot: $bot}, bring: {bot: $bot, berth: $home}]
"""
RAISING_LEAF = """
import os
from saras.trees import condition

@condition
def raise_on_cue():
    if os.path.exists("cue"):
        raise RuntimeError("on cue")
    return True
"""


class Scene:
    def __init__(self, cast, events="", listen="127.0.0.1:7487"):
        self._cast = cast
        world = cast.write("world.yaml", CORRIDOR + events)
        self._sim = cast.sim(ROBOT, world, "--command-timeout", 0)
        self.blind = cast.blind(ROBOT, "--listen", listen)

    def delays(self, mishap, *robots):
        """Seconds from `mishap` until each robot is braking as hard as it can."""
        time.sleep(max(mishap + WATCHED_FOR - time.monotonic(), 0))
        self._sim.terminate()
        report = self._sim.report()
        assert report["referee"]["contacts"] == []
        with (self._cast.folder / "truth.csv").open() as file:
            rows = list(csv.DictReader(file))
        delays = {}
        for robot in robots:
            track = [
                [row[c] for c in ("t", "x", "y", "theta")] for row in rows if row["robot"] == robot
            ]
            delays[robot] = braking_delay(np.array(track, float), mishap - report["began"])
        print("braking began after", delays)
        return delays


def braking_delay(track, mishap):
    """To the end of the first step of the unbroken fall in speed that brings the robot to rest."""
    track = track[track[:, 0] <= mishap + WATCHED_FOR]
    seconds, dx, dy, turn = np.diff(track, axis=0).T
    times, speeds = track[1:, 0], np.hypot(dx, dy) / seconds
    assert np.interp(mishap, times, speeds) > 0.1, "it was not under way"
    assert not np.any([dx[-10:], dy[-10:], turn[-10:]]), "it did not come to rest"
    step = np.flatnonzero(speeds > 0.001)[-1]
    while speeds[step - 1] - speeds[step] > 0.9 * Body().max_acceleration * seconds[step]:
        step -= 1
    return round(float(times[step + 1] - mishap), 3)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=["ctrl_c", "sigterm"])
def test_both_brake_when_the_seeker_is_told_to_stop(cast, peer, number):
    scene, seeker = Scene(cast), cast.seeker(ROBOT)
    until_towing(peer, seeker)
    mishap = time.monotonic()
    seeker.send_signal(number)
    assert max(scene.delays(mishap, "seeker", "blind0").values()) <= 0.5
    assert seeker.report()["reason"] == "interrupted"


def test_both_brake_when_a_leaf_raises(cast, peer):
    scene, mission = Scene(cast), cast.write("raising.yaml", RAISING_MISSION)
    seeker = cast.seeker(ROBOT, mission, "--plugin", cast.write("leaf.py", RAISING_LEAF))
    until_towing(peer, seeker)
    mishap = time.monotonic()
    cast.write("cue", "")
    assert max(scene.delays(mishap, "seeker", "blind0").values()) <= 0.5
    assert seeker.report()["reason"] == "RuntimeError: on cue"


def test_both_brake_when_the_link_is_cut(cast, peer):
    scene, relay = Scene(cast, listen="127.0.0.1:7488"), Relay(7487, to=7488)
    until_towing(peer, cast.seeker(ROBOT))
    mishap = time.monotonic()
    relay.cut()
    assert max(scene.delays(mishap, "seeker", "blind0").values()) <= 0.5


def test_both_brake_when_the_blind_bot_is_told_to_stop(cast, peer):
    scene = Scene(cast)
    until_towing(peer, cast.seeker(ROBOT))
    mishap = time.monotonic()
    scene.blind.terminate()
    assert max(scene.delays(mishap, "seeker", "blind0").values()) <= 0.5
    assert scene.blind.wait() == 0


def test_the_blind_bot_brakes_when_the_seeker_is_killed(cast, peer):
    scene, seeker = Scene(cast), cast.seeker(ROBOT)
    until_towing(peer, seeker)
    mishap = time.monotonic()
    seeker.kill()
    assert scene.delays(mishap, "blind0")["blind0"] <= 0.5


def test_the_seeker_brakes_when_its_lidar_falls_silent(cast, peer):
    scans = []
    peer.create_subscription(
        LaserScan, "/scan", lambda _: scans.append(time.monotonic()), qos_profile_sensor_data
    )
    scene = Scene(cast, "events: [{after_blind_drove: 0.3, do: lidar_dropout, for: 60}]")
    until_towing(peer, cast.seeker(ROBOT))
    until(lambda: time.monotonic() - scans[-1] > WATCHED_FOR, "the lidar's silence")
    assert scene.delays(scans[-1], "seeker")["seeker"] <= 1.0
