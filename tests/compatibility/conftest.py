import shutil
from pathlib import Path

import pytest


@pytest.fixture
def v1(tmp_path, monkeypatch):
    """A copy of the first release's files, as the working folder."""
    folder = shutil.copytree(Path(__file__).with_name("v1"), tmp_path / "v1")
    monkeypatch.chdir(folder)
    return folder
