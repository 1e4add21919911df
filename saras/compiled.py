"""Hot loops are compiled by numba, and the machine code is kept on disk.

numba notices a change only in the file of the function that it is asked to run, so a compiled
function calls no compiled function, and reads no constant, from another file.
"""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

_KEPT = "Compiling the hot loops, which takes up to a minute. Later runs start at once."
_NOT_KEPT = "Compiling the hot loops, as at every run: set NUMBA_CACHE_DIR to a writable folder."


class _Notice(event.Listener):
    """Explains the wait, once. Code that comes from the cache raises no event."""

    words = _KEPT
    _given = False

    def on_start(self, compiling: event.Event) -> None:
        if not self._given and compiling.data["dispatcher"].__module__.startswith("saras."):
            self._given = True
            logging.getLogger("saras").warning(self.words)

    def on_end(self, compiling: event.Event) -> None: ...


_notice = _Notice()
event.register("numba:compile", _notice)  # type: ignore[no-untyped-call]


def compiled(function: Function, inline: str = "never") -> Function:
    """Compile on first use. Division follows numpy, so that loops need not check for zero."""
    options: dict[str, Any] = {"error_model": "numpy", "inline": inline}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        _notice.words = _NOT_KEPT
        return cast(Function, numba.njit(**options)(function))


def inlined(function: Function) -> Function:
    """Compile into each caller."""
    return compiled(function, inline="always")
