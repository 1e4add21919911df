import re
from contextlib import closing

import numpy as np
import pytest
from PIL import Image

from saras.drivers.sim.referee import Contact
from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.navigation.marks import Mark
from saras.viewer.plot import write_plot

SEEKER_BLUE = (0, 114, 178)


@pytest.fixture
def run(tmp_path):
    mission = tmp_path / "mission.yaml"
    mission.write_text(
        "{format: 1, name: '$a^^$ 迷路', tree: {go_to: {goal: [1.55, 0.31]}}}", "utf-8"
    )
    with closing(Run(RunSpec(str(mission), "ring", camera="geometric"))) as run:
        yield run


def width_of_blue(run, path):
    """How far the Seeker's colour stretches across the map, as a share of the picture."""
    write_plot(run, path)
    pixels = np.asarray(Image.open(path).convert("RGB"), int)
    above_the_legend = pixels[: int(0.9 * len(pixels))]
    return (np.abs(above_the_legend - SEEKER_BLUE).max(axis=2) < 50).any(axis=0).mean()


def test_marks_are_drawn_and_each_kind_is_named_once(run, tmp_path, monkeypatch):
    marks = [
        Mark("fence", [(0.2, 0.2), (1, 0.2), (1, 1)], closed=True),
        Mark("block", [(1.5, 1.5)], "first block"),
        Mark("block", [(1.5, 0.9)], radius=0.1),
        Mark("route", []),
    ]
    monkeypatch.setattr(run.seekers[0].navigator, "marks", lambda: marks, raising=False)
    write_plot(run, tmp_path / "marks.svg")
    words = re.findall(r"<!-- (.*?) -->", (tmp_path / "marks.svg").read_text("utf-8"))
    assert [words.count(word) for word in ("fence", "block", "first block")] == [1, 1, 1]


def test_the_plot_shows_the_true_path_or_else_the_believed_one(run, tmp_path):
    assert 0 < width_of_blue(run, tmp_path / "before.png") < 0.15
    while run.running:
        run.tick()
        run.wait()
    true = width_of_blue(run, tmp_path / "true.png")
    run.simulation = None
    assert true > 0.5
    assert width_of_blue(run, tmp_path / "no suffix") == pytest.approx(true, abs=0.05)


@pytest.mark.parametrize("culprit", ["seeker", "seeker's gripper"])
def test_a_run_with_a_contact_is_drawn(run, tmp_path, culprit):
    run.simulation.referee.contacts.append(Contact(0.0, culprit, "a wall"))
    write_plot(run, tmp_path / "contact.svg")
    assert "<!-- contact -->" in (tmp_path / "contact.svg").read_text("utf-8")
