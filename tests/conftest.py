import os

import pytest
from hypothesis import settings

from benchmarks import support

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the command: more threads only spin
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    folder = support.shared_data()
    if folder is None:
        pytest.skip("the public recordings are absent: set SARAS_DATA to their folder")
    return folder


@pytest.fixture
def trio():
    from tests.teams import Trio  # most tests need no driver

    return Trio()
