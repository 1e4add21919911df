"""Digests of all that decides a run's result, so that unlike runs are never counted together."""

import hashlib
import shlex
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from saras.missions.catalogue import locate
from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.missions.world_source import split_options

Fingerprint = dict[str, str]


def of_options(spec: RunSpec) -> Fingerprint:
    return {
        "--camera": spec.camera,
        "--map": str(spec.saved_map),
        "--set": shlex.join(spec.settings),
        "--time-limit": str(spec.time_limit),
    }


def of_files(run: Run) -> Fingerprint:
    """The same for every seed."""
    spec = run.spec
    fingerprint = {
        "the mission": _digest(text.encode() for text in run.mission.sources.values()),
        "--robot": _digest([_content(locate("robot", str(spec.robot)))]),
        "--plugin": _digest(_content(_plugin_file(str(plugin))) for plugin in spec.plugins),
    }
    if run.simulation and (source := _content(Path(split_options(str(spec.world))[0]))):
        walls = run.simulation.scene.walls.round(6) + 0.0  # they may come from further files
        fingerprint[f"--world {spec.world}"] = _digest([source, walls.tobytes()])
    if grid := run.saved_map:
        parts = grid.log_odds.tobytes(), repr((grid.resolution, grid.origin)).encode()
        fingerprint[f"the saved map of {spec.world}"] = _digest(parts)
    return fingerprint


@cache
def of_saras() -> Fingerprint:
    files = sorted(Path(__file__).parents[2].rglob("*"))
    kinds = (".py", ".yaml", ".json")
    return {"Saras itself": _digest(_content(file) for file in files if file.suffix in kinds)}


def _plugin_file(plugin: str) -> Path:
    return Path(getattr(sys.modules.get(plugin), "__file__", None) or plugin)


def _content(file: Path) -> bytes:
    """Nothing, if the name is not a file's: a shipped world is part of Saras itself."""
    try:
        return file.read_bytes()
    except OSError:
        return b""


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]
