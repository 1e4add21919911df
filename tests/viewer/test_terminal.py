import io
import sys

import pytest

from saras.drivers.sim.referee import Contact, Verdict
from saras.missions.results import Result, RunSpec
from saras.missions.run import Run
from saras.missions.runner import run_mission
from saras.viewer.terminal import TerminalDisplay, print_summary
from saras.viewer.tree_lines import tree_lines

MISSION = """
format: 1
name: "[red]errand :smile:"
tree:
  sequence:
    - fallback: [{fail: {reason: "shut [/b]\\e[2J"}}, always_success]
    - state:
        name: resting
        child: {reactive_sequence: [always_success, {wait: {duration: 15 s}}]}
    - fail: {reason: out of luck}
"""
HIDE_CURSOR, SHOW_CURSOR = "\x1b[?25l", "\x1b[?25h"


@pytest.fixture(autouse=True)
def ordinary_environment(monkeypatch):
    for name in ("FORCE_COLOR", "TTY_COMPATIBLE", "TTY_INTERACTIVE"):
        monkeypatch.delenv(name, raising=False)
    for name, value in {"TERM": "xterm", "COLUMNS": "100", "LINES": "30"}.items():
        monkeypatch.setenv(name, value)


@pytest.fixture
def spec(tmp_path):
    (tmp_path / "errand.yaml").write_text(MISSION)
    return RunSpec(str(tmp_path / "errand.yaml"))


@pytest.fixture
def tree(spec):
    run = Run(spec)
    run.tick()
    yield run.members[0].tree
    run.close()


def screen(monkeypatch, encoding="utf-8"):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    stream.isatty = lambda: True
    monkeypatch.setattr(sys, "stdout", stream)
    return lambda: stream.buffer.getvalue().decode(encoding)


def test_the_tree_is_open_only_where_it_runs(tree):
    assert [line.plain for line in tree_lines(tree, 20)] == [
        "▶ sequence",
        "├ ✓ fallback",
        "├ ▶ resting > reactive_sequence",
        "│ ├ ✓ always_success",
        "│ └ ▶ wait duration=15 s",
        "└ · fail reason=out of luck",
    ]


@pytest.mark.parametrize("height", [1, 2, 4])
def test_a_short_screen_keeps_the_running_leaf(tree, height):
    lines = [line.plain for line in tree_lines(tree, height, ascii_only=True)]
    assert len(lines) == height and "| ` > wait duration=15 s" in lines


def test_a_pipe_gets_plain_lines_with_names_as_they_were_written(spec, capsys):
    print_summary(run_mission(spec, [TerminalDisplay()]))
    out = capsys.readouterr().out
    assert out.startswith("[red]errand :smile:\n    0.0 s  resting\n   10.0 s    wait\n")
    assert "outcome: failure\nreason: out of luck\n" in out and "\x1b" not in out
    assert f"> sequence > fail ({spec.mission}:10): out of luck\n" in out


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
def test_a_terminal_gets_the_tree_and_has_its_cursor_back(spec, monkeypatch, encoding):
    shown = screen(monkeypatch, encoding)
    print_summary(run_mission(spec, [TerminalDisplay()]))
    assert "reactive_sequence" in shown()
    assert shown().rindex(SHOW_CURSOR) > shown().rindex(HIDE_CURSOR)


def test_the_referee_stands_beside_the_mission_and_may_contradict_it(spec, monkeypatch):
    shown = screen(monkeypatch)
    contact = Contact(2.0, "seeker", "a wall")
    verdict = Verdict(False, "[/b] hit\x1b[2J", (contact,), 0.0, measures={"coverage": 0.93})
    print_summary(Result(spec, True, "all_done", "", (), 9.0, 1.0, verdict))
    assert any("all_done" in line and "failed" in line for line in shown().splitlines())
    assert all(text in shown() for text in ("[/b] hit", "0.93", "that the referee denies"))
    assert "\x1b[2J" not in shown()
