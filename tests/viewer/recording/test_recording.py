import json
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from mcap.reader import make_reader
from mcap.writer import Writer

from saras.cli.main import main
from saras.files import InputError
from saras.missions.runner import run_mission
from saras.viewer.recording import writer
from saras.viewer.recording.reader import read_recording
from saras.viewer.watcher import Watcher

JSON_TYPES = {
    "number": (int, float),
    "integer": int,
    "string": str,
    "boolean": bool,
    "array": list,
    "object": dict,
}
DIES = """
import os, signal, time

@action
def die():
    time.sleep(1)
    os.kill(os.getpid(), signal.SIGKILL)
"""


def assert_fits(value, schema, exactly):
    assert isinstance(value, JSON_TYPES[schema["type"]])
    for item in value if isinstance(value, list) else ():
        assert_fits(item, schema["items"], exactly)
    if isinstance(value, dict):
        assert not exactly or value.keys() == schema["properties"].keys()
        for key, field in value.items():
            if part := schema["properties"].get(key, schema.get("additionalProperties")):
                assert_fits(field, part, exactly)


def mcap_with(path, metadata):
    foreign = Writer(str(path))
    foreign.start()
    for name, data in metadata.items():
        foreign.add_metadata(name, data)
    foreign.add_message(foreign.register_channel("/run", "json", 0), 0, b"{}", 0)
    foreign.finish()
    return path


def test_the_mcap_library_reads_it_and_each_message_fits_its_schema(recorded_rescue):
    kinds = {}
    with recorded_rescue.path.open("rb") as file:
        reader = make_reader(file, validate_crcs=True)
        for schema, channel, message in reader.iter_messages():
            kinds[channel.topic] = schema.name
            is_foxgloves = schema.name.startswith("foxglove.")
            assert_fits(json.loads(message.data), json.loads(schema.data), exactly=is_foxgloves)
        assert [one.metadata for one in reader.iter_metadata()] == [{"format": "1", "seed": "0"}]
        assert b"name: rescue\n" in next(reader.iter_attachments()).data
    assert kinds.items() >= {
        ("/seeker/pose", "foxglove.PoseInFrame"),
        ("/seeker/path0", "foxglove.PosesInFrame"),
        ("/seeker/map", "foxglove.Grid"),
        ("/seeker/camera", "foxglove.CompressedImage"),
        ("/seeker/detections", "foxglove.ImageAnnotations"),
        ("/seeker/changes", "saras.Changes"),
    }


def test_a_run_killed_outright_leaves_all_but_its_last_second(mission, tmp_path):
    spec, path = mission("tree: {sequence: [{wait: 20.2}, die]}", DIES), tmp_path / "run.mcap"
    command = ["run", spec.mission, "--plugin", *spec.plugins, "--record", path]
    killed = subprocess.run([sys.executable, "-m", "saras", *command], capture_output=True)
    recording = read_recording(path)
    assert killed.returncode == -signal.SIGKILL
    assert recording.messages[-1].time >= 19.2
    assert "is cut short or damaged; showing its first" in recording.warning


@pytest.mark.parametrize("damage", [b"", b"\xff" * 64], ids=["cut", "overwritten"])
def test_a_damaged_recording_opens_as_far_as_the_damage(recorded_rescue, tmp_path, damage):
    data, path = recorded_rescue.path.read_bytes(), tmp_path / "damaged.mcap"
    cut = len(data) * 2 // 3
    path.write_bytes(data[:cut] + (damage * 200 + data[cut:] if damage else b""))
    messages, warning = read_recording(path)
    assert warning and 0 < len(messages) < len(recorded_rescue.messages)
    assert messages == recorded_rescue.messages[: len(messages)]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no device stands for a full disk")
def test_a_full_disk_ends_the_recording_and_not_the_run(mission, capsys):
    with Watcher(None, Path("/dev/full")) as watcher:
        assert run_mission(mission("tree: {wait: 30}"), [watcher]).success
    warning = "/dev/full: the recording ends early: No space left on device\n"
    assert capsys.readouterr().err == warning


def test_a_stalled_disk_holds_up_no_tick(mission, tmp_path, monkeypatch, capsys):
    stalled = threading.Event()
    monkeypatch.setattr(Writer, "start", lambda _: stalled.wait())
    monkeypatch.setattr(writer, "LONGEST_BACKLOG", 100)
    monkeypatch.setattr(writer, "PATIENCE", 0.01)
    with Watcher(None, tmp_path / "run.mcap") as watcher:
        assert run_mission(mission("tree: {wait: 30}"), [watcher]).success
    stalled.set()
    assert "the recording ends early: the disk cannot keep up" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("metadata", "cause"),
    [
        ({"saras": {"format": "2"}}, "is in format 2, and this Saras reads format 1; upgrade"),
        ({"saras": {"format": "new"}}, "has the unknown format 'new'"),
        ({}, "was not made by saras run"),
    ],
)
def test_another_format_is_refused(tmp_path, metadata, cause):
    with pytest.raises(InputError, match=cause):
        read_recording(mcap_with(tmp_path / "other.mcap", metadata))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("replay absent.mcap", "absent.mcap: cannot be read: No such file"),
        ("replay errand.yaml", "errand.yaml: is not an MCAP file"),
        ("replay run.mcap -o run.mcap", "is the recording itself"),
        ("replay run.mcap --listen 99999", "--listen 99999: expected PORT, HOST or HOST:PORT"),
        ("run errand.yaml --record .", "cannot be written: Is a directory"),
        ("run errand.yaml --record errand.yaml", "is one of the mission's own files"),
        ("run errand.yaml --record run.mcap --speed 2", "--speed and --paused need --view"),
        ("run errand.yaml --record run.mcap --view --speed inf", "--speed inf: expected a number"),
        ("run absent.yaml --record run.mcap", "no such mission file"),
    ],
)
def test_bad_input_is_explained_and_costs_no_file(
    mission, record, tmp_path, monkeypatch, capsys, words, cause
):
    record(mission("tree: always_success"))
    monkeypatch.chdir(tmp_path)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    with pytest.raises(SystemExit) as ending:
        main(words.split())
    assert ending.value.code == 2
    assert cause in capsys.readouterr().err
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
