import os

import pytest

from saras.files import InputError
from saras.missions.batch.journal import Journal
from saras.missions.batch.records import Record, Trial

SETTINGS = {"the mission": "abc", "--camera": "geometric"}


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "results.jsonl"
    journal = Journal(path, SETTINGS)
    for seed in range(3):
        journal.add(Record(world="hall é", seed=seed, outcome="done", reason="", measures={"a": 1}))
    return path


def seeds(path, settings=SETTINGS):
    return [trial.seed for trial in Journal(path, settings).records]


def test_records_come_back_as_they_went_in(path):
    assert Journal(path, SETTINGS).records[Trial("hall é", 2)].measures == {"a": 1.0}


def test_a_torn_last_line_is_dropped_and_spoils_no_later_record(path):
    path.write_bytes(path.read_bytes()[:-20])
    Journal(path, SETTINGS).add(Record.of_crash(Trial("hall é", 7), "died"))
    assert seeds(path) == [0, 1, 7]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_an_editor_is_still_read(path, encoding):
    path.write_text(path.read_text("utf-8"), encoding, newline="\r\n")
    assert seeds(path) == seeds(path) == [0, 1, 2]


def test_only_an_ordinary_file_is_ever_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="only be kept in an ordinary file"):
        Journal(tmp_path / "pipe", SETTINGS)


def test_a_world_may_be_added_but_not_changed_later(path):
    assert seeds(path, {**SETTINGS, "--world a": "1"}) == seeds(path) == [0, 1, 2]
    with pytest.raises(InputError, match="differs in: --world a"):
        Journal(path, {**SETTINGS, "--world a": "2"})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"abc"', '"abd"', "another batch, which differs in: the mission"),
        ('"format": 1', '"format": 2', ":1: this file is in format 2"),
        ('{"format"', 'notes {"format"', ":1: this is not a batch's results file"),
        ('"seed":1', '"seed":', ":3: this record is damaged"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_and_left_alone(path, old, new, message):
    text = path.read_text("utf-8").replace(old, new)
    path.write_text(text, "utf-8")
    with pytest.raises(InputError, match=message):
        Journal(path, SETTINGS)
    assert path.read_text("utf-8") == text
