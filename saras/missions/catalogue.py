"""The missions, worlds and robots that ship with Saras, found by name."""

import os
from pathlib import Path
from typing import Literal

from saras.files import InputError, did_you_mean

Kind = Literal["mission", "world", "robot"]

_HERE = Path(__file__).parent
_FOLDERS = {"mission": _HERE / "trees", "world": _HERE / "worlds", "robot": _HERE / "robots"}
SUBTREES = _FOLDERS["mission"] / "subtrees"


def shipped(kind: Kind) -> dict[str, Path]:
    """Every shipped file of a kind, by name."""
    return {path.stem: path for path in sorted(_FOLDERS[kind].glob("*.yaml"))}


def locate(kind: Kind, name_or_path: str | Path) -> Path:
    """The user's file if there is one at that path, or else the shipped file of that name."""
    path, files = Path(name_or_path), shipped(kind)
    if os.path.exists(path) and not path.is_dir():  # noqa: PTH110 (Path's raises on a long name)
        return path
    name = str(name_or_path)
    if name in files:
        return files[name]
    if path.suffix or len(path.parts) > 1:
        cause = "is a folder, not a file" if os.path.isdir(path) else f"no such {kind} file"  # noqa: PTH112
        raise InputError(cause + did_you_mean(path.stem, files), path)
    hint = did_you_mean(name, files) or f"; the shipped ones are {', '.join(files)}"
    raise InputError(f"no file and no shipped {kind} is called '{name}'{hint}")
