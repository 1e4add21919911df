"""The examples of the tutorial and of the pages on the language and the kit all work."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

from saras import open_mission

DOCS = Path(__file__).parents[1] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


def output_of(command, folder):
    words = [sys.executable, "-m", *shlex.split(command)]
    done = subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8")
    return done.stdout + done.stderr


def test_the_tutorial(tmp_path):
    page = (DOCS / "tutorial.md").read_text("utf-8")
    files = re.findall(r"`([\w.]+)`:\n\n```\w+\n(.*?)```", page, re.DOTALL)
    assert len(files) == 3
    for name, text in files:
        (tmp_path / name).write_text(text)
    for step in re.split(r"^\$ ", "".join(blocks("tutorial.md", "console")), flags=re.M)[1:]:
        command, *expected = step.splitlines()
        output = output_of(command, tmp_path)
        assert [line for line in expected if line not in output] == [], output


def test_the_examples_of_the_testing_kit(trial, leaf_trial):
    names = {}
    exec("\n".join(blocks("testing.md", "python")), names)
    names["test_go_to"](leaf_trial)
    names["test_a_lost_link_ends_the_rescue"](trial)


def test_the_first_example_of_the_language(trial):
    run = trial(open_mission("patrol", text=blocks("language.md", "yaml")[0]), others="success")
    run.run()
    assert run.events("go_to") == ["success"] * 4
