"""Every node that a mission may use, and the opening of missions by name or path."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable
from pathlib import Path
from types import ModuleType

import saras.behaviours
from saras.geometry import Pose
from saras.missions.catalogue import SUBTREES, locate
from saras.missions.judges import check_referee
from saras.trees.library import Library
from saras.trees.mission import Mission, load_mission
from saras.trees.plugins import installed_plugins, load_plugin
from saras.trees.sources import Definition, Sources

Plugin = str | Path | ModuleType | Callable[..., object]
# The keys that the runner writes, which every subtree can read.
PROVIDED = {"home": Pose, "robot": int, "role": str, "team_size": int}


def node_library(plugins: Iterable[Plugin] = ()) -> Library:
    """The built-in nodes, the shipped leaves, those of installed packages and of these plugins."""
    shipped = pkgutil.walk_packages(saras.behaviours.__path__, "saras.behaviours.")
    library = Library(importlib.import_module(module.name) for module in shipped)
    for plugin in (*installed_plugins(), *plugins):
        loaded = load_plugin(plugin) if isinstance(plugin, str | Path) else plugin
        if isinstance(loaded, ModuleType):
            library.scan(loaded)
        else:
            library.add(loaded)
    return library


def open_mission(
    name_or_path: str | Path,
    plugins: Iterable[Plugin] = (),
    settings: Iterable[str] = (),
    *,
    text: str | None = None,
    needs_tree: bool = True,
) -> Mission:
    """Read and check a mission. Each setting is KEY=VALUE. Raises InputError with every mistake.

    With `text`, that is read in place of the file. Without `needs_tree`, subtrees alone will do.
    """
    mission = load_mission(
        locate("mission", name_or_path) if text is None else name_or_path,
        node_library(plugins),
        settings,
        provided=PROVIDED,
        shipped=SUBTREES,
        text=text,
        needs_tree=needs_tree,
    )
    check_referee(mission)
    return mission


def shipped_subtrees() -> dict[str, list[Definition]]:
    """The subtrees of each library that a mission may include by name."""
    return {
        path.stem: [
            one for one in Sources(path, SUBTREES).subtrees.values() if one.place.path == path
        ]
        for path in sorted(SUBTREES.glob("*.yaml"))
    }
