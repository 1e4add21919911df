"""Version 1 of each format opens whole, and a newer one is refused clearly."""

import base64
import gzip
import json
import math
import re
import socket
import time
from contextlib import closing

import pytest
from mcap.reader import make_reader

from saras import InputError, Pose
from saras.drivers.link.settings import Address
from saras.drivers.link.tcp import TcpClient
from saras.drivers.link.wire import Codec, Message
from saras.missions.batch.journal import Journal
from saras.missions.checking import check_file
from saras.missions.robot_file import load_robot
from saras.missions.world_source import open_world
from saras.navigation.maps import read_map
from saras.viewer.recording import writer
from saras.viewer.recording.reader import read_recording
from saras.viewer.replay import export_replay

NEWER = 1000
REFUSAL = f"{NEWER}.*upgrade Saras"


def test_a_maze_world(v1):
    world = open_world("world.yaml", seed=0)
    assert (world.cell, world.home) == (0.62, Pose(0.25, 0.31, 0))
    assert world.blind == (Pose(0.93, 0.93, math.pi / 2),)
    blackout, link_down, move_blind, move_seeker = world.events
    assert (blackout.do, blackout.at, blackout.duration) == ("camera_blackout", 2, 0.5)
    assert (link_down.do, link_down.after_blind_drove) == ("link_down", 0.6)
    assert (move_blind.to, move_seeker.to) == (Pose(0.31, 0.93, 0), Pose(0.93, 0.31, math.pi))


def test_a_map_world_with_a_team(v1):
    world = open_world("map_world.yaml", seed=0)
    assert [one.part for one in world.entrants] == ["scout", "leader"]
    assert world.places == {"stops": (Pose(0, 2.5),)}
    assert world.saved_map.samefile("map.yaml")


def test_a_robot(v1):
    robot = load_robot("robot.yaml")
    assert (robot.name, robot.body.radius, robot.body.max_speed) == ("surveyor", 0.09, 0.2)
    assert (robot.lidar.mount.yaw, robot.lidar.rays, robot.camera.width) == (math.pi, 180, 320)
    assert (robot.blind.tags.first_id, robot.sim.link.latency) == (8, 0.05)
    assert (robot.ros.scan, robot.ros.stamped, robot.lcm.generation) == ("laser", True, "classic")


def test_a_map(v1):
    grid = read_map("map.yaml")
    assert (grid.log_odds.shape, grid.resolution, grid.origin) == ((24, 48), 0.05, Pose(-1.2, 1.9))
    assert (grid.free.sum(), grid.occupied.sum()) == (22 * 46, 2 * 48 + 2 * 22 - 3)
    assert not grid.log_odds[-1, :3].any()


def test_a_recording(v1):
    with (v1 / "run.mcap").open("rb") as file:
        records = make_reader(file).iter_messages(log_time_order=False)
        stored = [(channel.topic, json.loads(one.data)) for _, channel, one in records]
    recording = read_recording(v1 / "run.mcap")
    assert not recording.warning
    assert [(one.topic, json.loads(one.text)) for one in recording.messages] == stored
    assert {"/run", "/seeker/changes", "/seeker/map", "/result"} <= dict(stored).keys()
    export_replay(v1 / "run.mcap", v1 / "run.html")
    packed = re.search(r'id="recording">(.+?)<', (v1 / "run.html").read_text("utf-8"))[1]
    assert len(gzip.decompress(base64.b64decode(packed)).splitlines()) == len(stored)


def test_batch_results(v1):
    header, *stored = map(json.loads, (v1 / "results.jsonl").read_text().splitlines())
    records = Journal(v1 / "results.jsonl", header["batch"]).records.values()
    assert len(stored) == 2
    for record, line in zip(records, stored, strict=True):
        assert record.model_dump().items() >= line.items()


@pytest.mark.parametrize(
    ("name", "key"), [("link.hex", None), ("link_keyed.hex", b"0123456789abcdef")]
)
def test_the_link(v1, name, key):
    payloads = [
        (1.0, 2.0, 0.5, 0.25, 0.0, -0.5),
        (1.0, -2.0, 0.5),
        (1, 1),
        (3, 0),
        (77, 0.25, 0.0, -0.5, 0.125, 0.0625, 1),
        (),
    ]
    messages = [Message(n, 7, 9, n, 1.5, 20.25, one) for n, one in enumerate(payloads, 1)]
    stream = bytes.fromhex((v1 / name).read_text())
    assert list(Codec(key).decode(stream)) == messages
    assert b"".join(map(Codec(key).encode, messages)) == stream


@pytest.mark.parametrize("name", ["mission", "library", "world", "robot", "map"])
def test_a_newer_file_is_refused_before_its_new_keys_are(v1, name):
    path = v1 / f"{name}.yaml"
    check_file(str(path), ["leaves.py"])
    path.write_text(f"format: {NEWER}\nnovelty: 1\n" + path.read_text().replace("format: 1\n", ""))
    with pytest.raises(InputError, match=f"{name}.yaml:1:.*{REFUSAL}") as refusal:
        check_file(str(path), ["leaves.py"])
    assert len(refusal.value.mistakes) == 1


def test_a_newer_recording_is_refused(v1, monkeypatch):
    monkeypatch.setattr(writer, "FORMAT", NEWER)
    writer.Recorder(v1 / "newer.mcap", 0, {}).close()
    with pytest.raises(InputError, match=REFUSAL):
        read_recording(v1 / "newer.mcap")


def test_newer_batch_results_are_refused_and_left_alone(v1):
    path = v1 / "results.jsonl"
    path.write_text(newer := path.read_text().replace('"format": 1', f'"format": {NEWER}'))
    with pytest.raises(InputError, match=REFUSAL):
        Journal(path, {})
    assert path.read_text() == newer


def test_a_newer_link_is_refused(v1):
    status = bytearray.fromhex((v1 / "link.hex").read_text().split()[4])
    status[2] = 200
    with socket.create_server(("127.0.0.1", 0)) as blind:
        blind.settimeout(60)
        with closing(TcpClient(Address(*blind.getsockname()), None)) as seeker:
            seeker.receive()
            with blind.accept()[0] as connection:
                connection.sendall(status)
            for _ in range(6000):
                assert seeker.receive() == b""
                if seeker.fault:
                    break
                time.sleep(0.01)
    assert seeker.fault == "its link is version 200, not 1: upgrade Saras"
