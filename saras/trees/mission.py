"""A mission that has been read and checked."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from saras.files import InputError, Place, did_you_mean
from saras.files.document import Scalar, Value
from saras.files.yaml_reader import parse_yaml
from saras.trees.annotations import port_type
from saras.trees.declared import with_declared
from saras.trees.library import Library, NodeType
from saras.trees.plan import Plan
from saras.trees.planner import MAX_MISTAKES, Planner
from saras.trees.sources import Definition, Sources
from saras.trees.structure import structural_mistakes


@dataclass(frozen=True)
class Mission:
    """Any number of trees can be built from one mission."""

    name: str
    path: Path
    description: str
    world: str | None  # a shipped world's name, or a path
    robot: str | None  # likewise
    referee: str | None
    places: Mapping[str, Place]  # where each top-level value is written
    sources: Mapping[Path, str]  # the text of every file, the mission's own first
    plan: Plan
    definition: Definition
    subtrees: Mapping[str, Definition]
    types: Mapping[str, NodeType]

    @property
    def files(self) -> list[Path]:
        return list(self.sources)

    @property
    def capabilities(self) -> frozenset[str]:
        """The names of the classes that its leaves use or own."""
        return frozenset(port.capability for plan in self.plan.walk() for port in plan.type.needs)


def load_mission(
    path: Path | str,
    library: Library,
    settings: Iterable[str] = (),
    *,
    provided: Mapping[str, Any] | None = None,
    shipped: Path | None = None,
    text: str | None = None,
    needs_tree: bool = True,
) -> Mission:
    """Read and check a mission. Raises one InputError with every mistake.

    `provided` gives the types of the keys that the runner supplies, and `shipped` is the folder of
    libraries that may be included by name. With `text`, the file itself is not read.
    """
    path = Path(path)
    sources = Sources(path, shipped, text)
    main, mistakes = sources.main, sources.mistakes
    if main.tree is None and (needs_tree or not sources.subtrees):
        mistakes.append(main.place.error("'tree' is missing"))
    mistakes += _apply(settings, main)
    mistakes += [
        definition.place.error(f"the subtree '{name}' has the name of a node; rename it")
        for name, definition in sources.subtrees.items()
        if name in library or name in sources.declared
    ]
    types = with_declared(library, sources.declared, mistakes)
    planner, plans = plan_all(sources, types, provided or {})
    mistakes += itertools.islice(planner.keys.mistakes(), MAX_MISTAKES)
    values = planner.keys.first_values()
    fixed = {key: value for key, value in values.items() if planner.keys.is_fixed(key)}
    mistakes += [mistake for plan in plans for mistake in structural_mistakes(plan, fixed)]
    world, robot, referee = (
        sources.text_of(sources.document, key) or None for key in ("world", "robot", "referee")
    )
    if mistakes:
        raise InputError.gather(mistakes)
    for plan in plans[0].walk():
        for key in plan.arguments.keys() & values.keys():
            plan.arguments[key] = plan.arguments[key]._replace(value=values[key])
    return Mission(
        name=main.name,
        path=path,
        description=main.description,
        world=_beside(path, world),
        robot=_beside(path, robot),
        referee=referee,
        places={key: value.place for key, value in sources.document.entries.items()},
        sources=sources.texts,
        plan=plans[0],
        definition=main,
        subtrees=sources.subtrees,
        types=types,
    )


def _beside(mission: Path, name_or_path: str | None) -> str | None:
    """A path is taken from the mission's folder."""
    is_path = name_or_path and re.search(r"\.[a-z]+($|,)|/", name_or_path)
    return str(mission.parent / str(name_or_path)) if is_path else name_or_path


def plan_all(
    sources: Sources, types: Mapping[str, NodeType], provided: Mapping[str, Any]
) -> tuple[Planner, list[Plan]]:
    """Plan the mission, and then each subtree that it never calls. Mistakes join the sources'."""
    keys = {key: port_type(annotation) for key, annotation in provided.items()}
    planner = Planner(types, sources.subtrees, keys, sources.mistakes)
    plans = [planner.plan(sources.main)]
    for name, definition in reversed(sources.subtrees.items()):
        if name not in planner.called:
            plans.append(planner.plan(definition, alone=True))
    return planner, plans


def _apply(settings: Iterable[str], mission: Definition) -> Iterator[InputError]:
    for setting in settings:
        key, equals, text = setting.partition("=")
        key, origin = key.strip(), f"--set {setting}"
        if not equals:
            yield InputError("expected KEY=VALUE", origin)
        elif key not in mission.params:
            known = f"; it has {', '.join(mission.params) or 'none'}"
            hint = did_you_mean(key, mission.params) or known
            yield InputError(f"the mission has no parameter '{key}'{hint}", origin)
        else:
            try:
                mission.params[key] = _setting(text.strip(), origin)
            except InputError as error:
                yield error


def _setting(text: str, origin: str) -> Value:
    try:
        value = parse_yaml(text, origin)
    except InputError:
        if text.startswith(("[", "{")):
            raise
        return Scalar(Place(origin), text, text)
    if not isinstance(value, Scalar) and not text.startswith(("[", "{")):
        return Scalar(Place(origin), text, text)
    value.place = Place(origin)
    return value
