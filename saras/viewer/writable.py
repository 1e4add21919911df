"""Output files are tried before the work that fills them is done."""

import os
from pathlib import Path

from saras.files import InputError


def check_writable(path: Path) -> None:
    """Raise InputError unless the file can be written. One that exists is left as it is."""
    existed = os.path.lexists(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.open("ab").close()
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", path) from None
    if not existed:
        path.unlink()
