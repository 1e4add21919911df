"""Checking any file that Saras reads: a mission, a library of subtrees, a world or a robot."""

import os
from collections.abc import Iterable
from pathlib import Path

from saras.files import InputError, did_you_mean
from saras.files.document import Table
from saras.files.yaml_reader import read_yaml
from saras.missions.catalogue import Kind, locate, shipped

_KINDS: tuple[Kind, ...] = ("mission", "world", "robot")
_TELLING_KEYS: dict[Kind, set[str]] = {
    "mission": {"tree", "subtrees", "params", "include", "nodes"},
    "world": {"maze", "map", "image", "cell", "events", "team"},
    "robot": {"backend", "lidar", "camera", "drive", "radius", "tags", "sim", "ros", "lcm", "link"},
}


def check_file(name_or_path: str, plugins: Iterable[str] = (), settings: Iterable[str] = ()) -> str:
    """What the file is, in a few words. Raises InputError with every mistake in it."""
    # Each kind imports only what it needs, which keeps the answer quick.
    kind = _kind_of(name_or_path)
    if kind == "world":
        from saras.missions.world_source import open_world

        open_world(name_or_path, seed=0)
    elif kind == "robot":
        from saras.missions.robot_file import load_robot

        load_robot(name_or_path)
    else:
        from saras.missions.library import open_mission

        mission = open_mission(name_or_path, plugins, settings, needs_tree=False)
        for other in _KINDS[1:]:
            if (name := getattr(mission, other)) and not name.startswith("maze:"):
                try:
                    locate(other, name.partition(",")[0])
                except InputError as error:
                    raise mission.places[other].error(f"{other}: {error}") from None
        if not mission.plan.children:
            return "a library of subtrees"
    return f"a {kind}"


def _kind_of(name_or_path: str) -> Kind:
    path = Path(name_or_path)
    if not os.path.isfile(path):  # noqa: PTH113 (Path's raises on a long name)
        names = {name: kind for kind in reversed(_KINDS) for name in shipped(kind)}
        if name_or_path not in names and not path.suffix and len(path.parts) == 1:
            hint = did_you_mean(name_or_path, names)
            raise InputError(f"no file and nothing shipped is called '{name_or_path}'{hint}")
        return names.get(name_or_path, "mission")
    if path.suffix.lower() == ".xml":
        raise InputError("is XML: make a mission of it with 'saras import'", path)
    if path.suffix.lower() in (".txt", ".maze"):
        return "world"
    document = read_yaml(path, [])
    keys = document.entries if isinstance(document, Table) else {}
    for kind, telling in _TELLING_KEYS.items():
        if telling & keys.keys():
            return kind
    if "seeker" in keys or "blind" in keys:
        poses = not any(isinstance(keys.get(key), Table) for key in ("seeker", "blind"))
        return "world" if poses else "robot"
    return "mission"
