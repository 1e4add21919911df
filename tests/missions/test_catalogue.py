from pathlib import Path

import pytest

from saras.files import InputError
from saras.missions.catalogue import locate, shipped


def test_a_users_file_comes_before_a_shipped_one_but_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ring").write_text("")
    Path("rescue").mkdir()
    assert locate("world", "ring") == Path("ring")
    assert locate("mission", "rescue") == shipped("mission")["rescue"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("rescu", "did you mean 'rescue'"),
        ("zzz", "the shipped ones are .*rescue"),
        ("nowhere/x.yaml", "no such mission file"),
        ("/", "is a folder|no file"),
        ("x" * 5000, "no file and no shipped mission"),
    ],
    ids=lambda text: text[:20],
)
def test_an_unknown_name(name, message):
    with pytest.raises(InputError, match=message):
        locate("mission", name)
