"""Where a mission writes its files."""

import itertools
import os
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from saras.files import InputError
from saras.files.writing import writing


class OutputFiles:
    """Gives out names that no file has, so nothing is overwritten and two runs never share one.

    Unless they are to be kept, as in a batch, the files last only until `close`.
    """

    def __init__(self, keep: bool = True) -> None:
        self.claimed: list[Path] = []
        self._keep = keep
        self._scratch: TemporaryDirectory[str] | None = None

    def claim(self, name: str, companions: Sequence[str] = ()) -> Path:
        """Make an empty file: map.yaml or, if that is taken, map-2.yaml and so on.

        `companions` are the suffixes of further files that share its stem.
        """
        wanted = Path(name).expanduser()
        if os.path.isdir(wanted) or name.endswith(os.sep):  # noqa: PTH112 (Path's may raise)
            raise InputError("is a folder: name a file in it", name or ".")
        if not self._keep:
            self._scratch = self._scratch or TemporaryDirectory(prefix="saras-")
            wanted = Path(self._scratch.name, wanted.name)
        numbered = (wanted.with_stem(f"{wanted.stem}-{number}") for number in itertools.count(2))
        with writing(wanted):
            path = next(p for p in itertools.chain([wanted], numbered) if _create(p, companions))
        self.claimed.append(path)
        return path

    def check(self, name: str) -> None:
        """Raise InputError if such a file could not be made."""
        self.claim(name)
        self.claimed.pop().unlink()

    def close(self) -> None:
        if self._scratch:
            self._scratch.cleanup()


def _create(path: Path, companions: Sequence[str]) -> bool:
    """Make all the files, or none if any exists."""
    made: list[Path] = []
    try:
        for file in (path, *map(path.with_suffix, companions)):
            file.touch(exist_ok=False)
            made.append(file)
    except FileExistsError:
        for file in made:
            file.unlink()
        return False
    return True
