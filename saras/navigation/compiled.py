"""Hot loops are compiled by numba, and the machine code is kept on disk.

numba notices a change only in the file of the function that it is asked to run, so a compiled
function calls no compiled function, and reads no constant, from another file.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use. Division follows numpy, so that loops need not check for zero."""
    return cast(Function, numba.njit(cache=True, error_model="numpy")(function))
