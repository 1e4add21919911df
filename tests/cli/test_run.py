import csv
import json
import math
import signal
import subprocess
import sys

import pytest

from saras.cli.main import main

QUICK = ["rescue", "--world", "next_door", "--camera", "geometric"]
PLUGIN = """
from saras.trees import Action

class Explode(Action):
    def step(self):
        print("about to go off")
        raise RuntimeError("bang")
"""
PATROL = """
format: 1
name: patrol
params: {laps: 2}
tree:
  fallback:
    - repeat:
        times: $laps
        child:
          sequence:
            - go_to: {goal: [1.55, 0.31], timeout: 60 s}
            - look_around
            - go_home
    - go_home
"""


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main(["run", *arguments])
        return (ending.value.code, *capfd.readouterr())

    return run


def track(path, robot="seeker"):
    with path.open() as file:
        rows = [row for row in csv.DictReader(file) if row["robot"] == robot]
    return [(float(row["x"]), float(row["y"])) for row in rows]


def test_json_truth_and_plot(run, tmp_path):
    status, out, _ = run(*QUICK, "--json", "--truth", "truth.csv", "--plot", "map.png")
    report = json.loads(out)
    assert (status, report["outcome"], report["referee"]["success"]) == (
        0,
        "successful_rescue",
        True,
    )
    for robot in ("seeker", "blind0"):
        places = track(tmp_path / "truth.csv", robot)
        assert len(places) >= 10 * report["sim_time"]
        assert math.dist(places[-1], (0.31, 0.31)) < 0.2
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")


def test_a_patrol_finds_its_way_through_an_unknown_maze(run, tmp_path):
    (tmp_path / "patrol.yaml").write_text(PATROL)
    options = "--world", "nobody", "--camera", "geometric", "--set", "laps=1", "--truth", "t.csv"
    assert run("patrol.yaml", *options)[0] == 0
    places = track(tmp_path / "t.csv")
    assert min(math.dist(place, (1.55, 0.31)) for place in places) < 0.07
    assert math.dist(places[0], places[-1]) < 0.07


def test_a_mission_without_a_robot_runs_on_a_clock_of_its_own(run, tmp_path):
    (tmp_path / "nap.yaml").write_text("tree: {sequence: [wait: 90 s, fail: awake]}")
    status, out, _ = run("nap.yaml", "--json")
    report = json.loads(out)
    assert (status, report["reason"], report["referee"]) == (1, "awake", None)
    assert report["sim_time"] == pytest.approx(90, abs=0.2)


def test_a_leaf_that_raises_stops_the_robot_and_shows_where(run, tmp_path):
    (tmp_path / "explosive.py").write_text(PLUGIN)
    (tmp_path / "m.yaml").write_text(
        "tree: {parallel: [drive_straight: 1 m, {delay: {duration: 1 s, child: explode}}]}"
    )
    options = "--plugin", "explosive.py", "--world", "nobody", "--camera", "geometric"
    status, out, err = run("m.yaml", *options, "--json", "--truth", "t.csv")
    assert (status, json.loads(out)["reason"]) == (1, "RuntimeError: bang")
    assert 'explosive.py", line 7' in err
    assert "trees/node.py" not in err
    places = track(tmp_path / "t.csv")
    assert places[0] != places[-1] == places[-4]


def test_the_time_limit_is_a_failure(run):
    status, out, _ = run(*QUICK, "--time-limit", "1", "--json")
    assert (status, json.loads(out)["outcome"]) == (1, "critical_failure")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_brings_the_robot_to_rest(number, tmp_path):
    (tmp_path / "spin.yaml").write_text(
        "tree: {state: {name: spinning, child: {repeat: {times: -1, child: look_around}}}}"
    )
    command = [sys.executable, "-um", "saras", "run", "spin.yaml", "--camera", "geometric"]
    with subprocess.Popen(
        [*command, "--truth", "t.csv"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert any("spinning" in line for line in process.stdout)
        process.send_signal(number)
        rest = process.stdout.read()
    assert process.returncode == 1
    assert "interrupted" in rest
    assert "Traceback" not in rest
    last = (tmp_path / "t.csv").read_text().splitlines()[-6:]
    assert len({line.partition(",")[2] for line in last if "seeker" in line}) == 1


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        (["bad.yaml"], "tree:\n  sequence:\n    - go_hom\n", "bad.yaml:3:7"),
        (["rescue", "--world", "bad.yaml"], "format: 1\nmaze: [\n", "bad.yaml:"),
        (["rescue", "--robot", "bad.yaml"], "body:\n  radius: 3 s\n", "bad.yaml:2"),
        (["missing.yaml"], "", "missing.yaml: no such mission file"),
        (["rescue", "--set", "berth=1"], "", "did you mean 'berths'"),
        ([*QUICK, "--truth", "bad.yaml/t.csv"], "", "cannot be written"),
    ],
)
def test_bad_input_gets_one_clear_message(run, tmp_path, arguments, text, message):
    (tmp_path / "bad.yaml").write_text(text)
    status, out, err = run(*arguments, "--json")
    assert (status, out) == (2, "")
    assert message in err
    assert "Traceback" not in err
