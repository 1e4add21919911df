import csv
import json
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from PIL import Image

from saras.cli.main import main

# Each run takes the next line of fates.txt, so a test can say what befalls it.
LEAVES = """
import os, signal, time
from pathlib import Path
from saras.trees import action

@action
def meet_fate():
    print("chatter")
    fate, *rest = Path("fates.txt").read_text().split() or ["live"]
    Path("fates.txt").write_text(" ".join(rest))
    with open("tried.txt", "a") as file:
        file.write(fate + "\\n")
    if fate == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    if fate == "kill_dask":
        os.kill(os.getppid(), signal.SIGKILL)
    if fate == "edit":
        Path("fate.yaml").write_text("{format: 1, tree: always_success}")
    if fate == "hang":
        time.sleep(60)
    return fate != "fail"
"""
FATE = ["fate.yaml", "--plugin", "leaves.py", "--jobs", "1"]
DRIVE = """
format: 1
params: {far: 0.1}
tree: {drive_straight: {distance: $far, timeout: 5 s}}
"""
DRIVES = ["drive.yaml", "--world", "maze:2x2", "--world", "ring", "--camera", "geometric"]
DRIVES += ["--set", "far=50 cm", "--seeds", "4"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    Path("leaves.py").write_text(LEAVES)
    Path("fates.txt").write_text("")
    Path("fate.yaml").write_text("{format: 1, tree: meet_fate}")
    Path("drive.yaml").write_text(DRIVE)


@pytest.fixture
def saras(capfd):
    def call(*words):
        with pytest.raises(SystemExit) as stop:
            main(words)
        return stop.value.code, *capfd.readouterr()

    return call


def tried():
    return Path("tried.txt").read_text().split() if Path("tried.txt").exists() else []


def without_cpu_time(report):
    return [{**record, "cpu_time": None} for record in json.loads(report)["records"]]


def test_every_report_tells_of_the_same_runs_and_a_failure_can_be_repeated(saras):
    batch = ["batch", *DRIVES, "--jobs", "2", "--results", "all.jsonl"]
    status, table, _ = saras(*batch, "--csv", "out/runs.csv", "--plot", "runs.png")
    report = json.loads(saras(*batch, "--json")[1])
    rows = list(csv.DictReader(Path("out/runs.csv").read_text().splitlines()))
    assert status == 1 and 0 < report["successes"] < report["runs"] == len(rows) == 8
    assert f"drive.yaml: {report['successes']} of 8 succeeded" in table
    assert [row["success"] for row in rows] == [str(one["success"]) for one in report["records"]]
    assert len(Image.open("runs.png").getcolors(10**6)) > 10

    failed = next(row for row in rows if row["success"] == "False")
    assert f"  {failed['command']}\n" in table
    assert any(failed["command"] in group["commands"] for group in report["failures"])
    again = json.loads(saras(*shlex.split(failed["command"])[1:], "--json")[1])
    assert (again["reason"], str(again["sim_time"])) == (failed["reason"], failed["sim_time"])
    assert str(again["referee"]["least_clearance"]) == failed["least_clearance"]


def test_a_run_whose_worker_dies_is_tried_once_more_and_the_batch_goes_on(saras):
    Path("fates.txt").write_text("live  die live  die die  die hang  fail")
    _, out, _ = saras("batch", *FATE, "--seeds", "5", "--timeout", "1", "--json")
    assert [(one["outcome"], one["reason"]) for one in json.loads(out)["records"]] == [
        ("success", ""),
        ("success", ""),
        ("crashed", f"its process died ({signal.strsignal(signal.SIGKILL)})"),
        ("crashed", "it ran past the batch's --timeout"),
        ("failure", "meet_fate failed"),
    ]


def test_after_ctrl_c_the_same_command_does_only_what_is_left(saras):
    Path("fates.txt").write_text("live live hang")
    batch = ["batch", *FATE, "--seeds", "4"]
    first = subprocess.Popen(
        [sys.executable, "-m", "saras", *batch],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert any(line.startswith("2 of 4 runs done") for line in first.stderr)
    while len(tried()) < 3 and first.poll() is None:
        time.sleep(0.02)
    first.send_signal(signal.SIGINT)
    out, err = first.communicate()
    assert first.returncode == 130 and "2 of 2 succeeded" in out
    assert err == "Interrupted after 2 of 4 runs. The same command carries on.\n"

    status, out, err = saras(*batch)
    assert status == 0 and "4 of 4 succeeded" in out and "Resuming: 2 of 4" in err
    assert len(tried()) == 5 and not list(Path("cache").rglob("*.jsonl"))


def test_results_of_an_edited_mission_are_not_mixed_with_the_old(saras):
    Path("fates.txt").write_text("edit")
    batch = ["batch", *FATE, "--seeds", "2", "--results", "kept.jsonl"]
    status, _, err = saras(*batch)
    assert status == 2 and "the mission changed while the batch ran" in err
    status, _, err = saras(*batch)
    assert status == 2 and "another batch, which differs in: the mission." in err
    assert len(Path("kept.jsonl").read_text().splitlines()) == 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--seeds", "9-3"], "--seeds: expected a count"),
        (["--world", "ring", "--world", "maze:0x3"], "maze:0x3: a generated maze is written as"),
        (["--set", "near=1"], "no parameter 'near'"),
        (["--robot", "turtlebot3"], "a batch runs only in the simulator"),
        (["--csv", "fates.txt/runs.csv"], "runs.csv: cannot be written"),
        (["--scheduler", "tcp://127.0.0.1:port"], "--scheduler"),
        (["--csv", "same", "--results", "same"], "each need a file of their own"),
        (["--results", "drive.yaml"], "this is not a batch's results file"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(saras, words, message):
    status, out, err = saras("batch", "drive.yaml", *words)
    assert (status, out) == (2, "") and message in err
    assert Path("drive.yaml").read_text() == DRIVE


def test_a_cluster_gives_the_same_results_and_outlives_one_of_its_workers(saras):
    distributed = pytest.importorskip("distributed")
    local = saras("batch", *DRIVES, "--jobs", "1", "--json")[1]
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        there = ["--scheduler", cluster.scheduler_address, "--json"]
        assert without_cpu_time(saras("batch", *DRIVES, *there)[1]) == without_cpu_time(local)
        Path("fates.txt").write_text("kill_dask")
        assert saras("batch", *FATE, "--seeds", "1", *there)[0] == 0
        assert tried() == ["kill_dask", "live"]
