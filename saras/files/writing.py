"""Writing files, so that a path which cannot be written is bad input and not a crash."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from saras.files.errors import InputError


@contextmanager
def writing(path: Path | str) -> Iterator[None]:
    """Make the file's folder if need be, and raise InputError for any OSError within."""
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", path) from None


def check_writable(path: Path) -> None:
    """Try a file before the work that fills it is done. One that exists is left as it is."""
    existed = os.path.lexists(path)
    with writing(path):
        path.open("ab").close()
    if not existed:
        path.unlink()
