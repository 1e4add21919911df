"""What the commands that read pictures have in common."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from saras.files import InputError
from saras.units import LENGTH


def length(option: str, written: str) -> float:
    """A positive length, such as 0.052 or "52 mm"."""
    try:
        metres = LENGTH.parse(written)
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None
    if metres <= 0:
        raise InputError(f"{option}: expected a length above zero, not {written}")
    return metres


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Print each doubt about the input once, as a plain line."""
    with warnings.catch_warnings():
        warnings.simplefilter("default", UserWarning)
        warnings.showwarning = lambda message, *_, **__: warn(message)
        yield


def warn(doubt: object) -> None:
    print(f"warning: {doubt}", file=sys.stderr)
