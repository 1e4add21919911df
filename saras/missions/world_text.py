"""Worlds written out as files, laid out as a person would write them."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

import yaml

from saras.drivers.sim.world import World
from saras.files import InputError, write_text
from saras.missions.world_source import open_world, split_options


def make_world_file(
    source: str, options: Mapping[str, object], seed: int, path: Path | None
) -> str:
    """The text of the world that a source gives, written to the path if there is one."""
    if re.match(r"\d+[xX]\d+(,|$)", source) and not Path(source).exists():
        source = f"maze:{source}"
    source += "".join(f",{key}={value}" for key, value in options.items() if value is not None)
    world = open_world(source, seed)
    text = f"# From {source}, with seed {seed}.\n" + world_text(
        world, path.parent if path else Path()
    )
    if path is not None:
        if path.resolve() == Path(split_options(source)[0]).resolve():
            raise InputError("the world would overwrite the file that it is made from", path)
        write_text(path, text)
    return text


def world_text(world: World, folder: Path) -> str:
    """A world as a file in that folder would give it, with one pose or event a line."""
    lines = [f"format: {world.format}"]
    if world.map is not None:
        lines.append(_entry("map", os.path.relpath(world.map, folder.resolve())))
    elif world.maze is not None and "\n" in world.maze:
        lines += [
            f"cell: {world.cell}",
            "maze: |",
            *(f"  {row}" for row in world.maze.splitlines()),
        ]
    else:
        maze = os.path.relpath(str(world.maze), folder.resolve())
        lines += [f"cell: {world.cell}", _entry("maze", maze)]
    if world.saved_map is not None:
        lines.append(_entry("saved_map", os.path.relpath(world.saved_map, folder.resolve())))
    data = world.model_dump(mode="json", by_alias=True, exclude_none=True)
    if world.team:
        lines += ["team:", *(f"  - {_inline(entrant)}" for entrant in data["team"])]
    else:
        lines.append(f"seeker: {_inline(data['seeker'])}")
    lines.append(f"blind: {_inline(data['blind'])}")
    if world.blocks:
        lines.append(f"blocks: {_inline(data['blocks'])}")
    if world.places:
        lines.append(f"places: {_inline(data['places'])}")
    if world.resources:
        lines.append(f"resources: {_inline(data['resources'])}")
    if world.events:
        lines += ["events:", *(f"  - {_inline(_in_order(event))}" for event in data["events"])]
    return "\n".join(lines) + "\n"


def _entry(key: str, value: str) -> str:
    return yaml.safe_dump({key: value}, width=1000, allow_unicode=True).strip()


def _inline(value: object) -> str:
    return yaml.safe_dump(value, default_flow_style=True, sort_keys=False, width=1000).strip()


def _in_order(event: dict[str, object]) -> dict[str, object]:
    """When, then what, then the rest."""
    return {key: event[key] for key in ("at", "after_blind_drove", "do") if key in event} | event
