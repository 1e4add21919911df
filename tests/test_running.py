import re
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import saras
from saras.capabilities import Navigator, Sensors
from saras.hardware import Scan
from saras.testing import mock

DOCS = Path(__file__).parents[1] / "docs"


@pytest.fixture
def idle(tmp_path):
    (tmp_path / "idle.yaml").write_text("tree: {wait: 1 s}")
    return tmp_path / "idle.yaml"


@pytest.mark.parametrize(
    "wrong",
    [
        {"camera": "real"},
        {"seed": -1},
        {"seed": 0.5},
        {"settings": "laps=3"},
        {"settings": {"laps": 3}},
        {"plugins": "leaves.py"},
    ],
)
def test_a_wrong_argument_is_named(idle, wrong):
    with pytest.raises(saras.InputError, match=f"{next(iter(wrong))}: expected"):
        saras.run(idle, **wrong)


def test_an_interrupt_reaches_the_caller_once_the_run_has_ended(idle):
    class Impatient(saras.Observer):
        def ticked(self, run):
            raise KeyboardInterrupt

        def finished(self, run, result):
            self.reason = result.reason

    with pytest.raises(KeyboardInterrupt):
        saras.run(idle, observers=[observer := Impatient()])
    assert observer.reason == "interrupted"


def test_the_examples_of_the_api_page(leaf_trial):
    names, page = {"__name__": __name__}, (DOCS / "api.md").read_text("utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)
    scans = iter(Scan(0, np.array([ahead]), np.zeros(1), 0.1, 5) for ahead in (0.5, 0.2))
    run = leaf_trial(names["ApproachWall"], mock(Sensors, scan=scans.__next__), mock(Navigator))
    assert [run.tick(), run.tick()] == [saras.Status.RUNNING, saras.Status.SUCCESS]


def test_the_example_of_a_back_end(tmp_path, monkeypatch):
    page = (DOCS / "robots.md").read_text("utf-8")
    for name, text in re.findall(r"`(\w*cart\.\w+)`:\n\n```\w+\n(.*?)```", page, re.DOTALL):
        (tmp_path / name).write_text(text)
    (tmp_path / "wake.yaml").write_text("tree: {await_sensors: {patience: 60 s}}")
    board = SimpleNamespace(pose=lambda: (0, 0, 0), close=lambda: None, set_speeds=lambda *_: None)
    board.latest_sweep = lambda: (time.time(), [1.0] * 360)
    monkeypatch.setitem(sys.modules, "vendor", SimpleNamespace(open=lambda port: board))
    assert saras.run(tmp_path / "wake.yaml", robot=tmp_path / "cart.yaml").success
