import pytest

from saras.drivers.logs.reader import read_log


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Read these bytes as a log."""
    path = tmp_path_factory.mktemp("logs") / "some.log"

    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_log(path, **options)

    return read
