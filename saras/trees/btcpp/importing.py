"""BehaviorTree.CPP XML as a mission."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from saras.files import InputError
from saras.trees.btcpp import yaml_writer as write
from saras.trees.btcpp.drafting import Drafter
from saras.trees.btcpp.elements import Element
from saras.trees.btcpp.forest import Forest
from saras.trees.btcpp.matching import Matches, is_key, port_attributes
from saras.trees.btcpp.vocabulary import PARAMS_SEQUENCE
from saras.trees.btcpp.yaml_writer import scalar
from saras.trees.declared import with_declared
from saras.trees.library import Library
from saras.trees.mission import load_mission, plan_all
from saras.trees.sources import Sources

_REQUIRED = "null"


def import_xml(
    path: Path,
    library: Library,
    model_files: Iterable[Path] = (),
    provided: Mapping[str, Any] | None = None,
    destination: Path = Path("mission.yaml"),
) -> tuple[str, list[str]]:
    """The YAML, and a note on each thing that it does not carry as it was, or that is wrong."""
    forest = Forest(path, list(model_files))
    importer = _Importer(forest, library)
    text = importer.text()
    try:
        sources = Sources(destination, None, text)
        types = with_declared(library, sources.declared, sources.mistakes)
        importer.take_from_outside(plan_all(sources, types, provided or {})[0].keys.unwritten())
        text = importer.text()
        load_mission(destination, library, provided=provided, text=text, needs_tree=False)
    except InputError as error:
        forest.notes += [f"{one.path}:{one.line}: to mend: {one.cause}" for one in error.mistakes]
    return text, list(dict.fromkeys(forest.notes))


class _Importer:
    def __init__(self, forest: Forest, library: Library) -> None:
        self._forest, self._matches = forest, Matches(forest, library)
        self._names = {name: name for name in forest.trees}
        for name, tree in forest.trees.items():
            if name in library and name != forest.main:
                self._names[name] = f"{name}_tree"
                forest.note(tree.place, f"'{name}' is a node of ours, so this is '{name}_tree'")
        self._drafter = Drafter(forest, self._matches, self._names)
        self._params: dict[str, dict[str, str]] = defaultdict(dict)
        self._outputs: dict[str, list[str]] = defaultdict(list)
        self._bodies = {name: self._body(name, tree) for name, tree in forest.trees.items()}
        if declared := self._matches.declarations:
            forest.note(forest.root.place, f"to run, a plugin must define {', '.join(declared)}")

    def _body(self, name: str, tree: Element) -> write.Draft:
        (node,) = tree.children
        self._signature(name, tree)
        if name == self._forest.main and (params := self._exported_params(node)):
            self._params[name] |= params
            node = node.children[-1]
        body = self._drafter.draft(node)
        body.comments = [*tree.comments, *body.comments, *tree.last_comments]
        return body

    def _signature(self, name: str, tree: Element) -> None:
        """XML says nothing of a subtree's ports but in its model and in its calls."""
        calls, model = self._forest.calls(name), self._forest.models.get(name)
        defaults = model.defaults if model and model.category == "subtree" else {}
        for port in dict.fromkeys(
            [*defaults, *(p for call in calls for p in port_attributes(call))]
        ):
            key = self._drafter.key(port, tree.place)
            given = [call.attributes[port] for call in calls if port in call.attributes]
            shared = [call.attributes.get("_autoremap") in ("true", "1") for call in calls]
            if port in defaults:
                self._params[name][key] = self._drafter.value(defaults[port], port, tree.place)
            elif all(port in c.attributes or s for c, s in zip(calls, shared, strict=True)):
                self._params[name][key] = _REQUIRED
            elif all(map(is_key, given)):
                self._outputs[name].append(key)
            else:
                self._params[name][key] = '""'
                self._forest.note(tree.place, f"some calls omit '{port}', so it defaults to \"\"")

    def _exported_params(self, node: Element) -> dict[str, str]:
        """The parameters that `export_xml` turned into a sequence of assignments."""
        if node.tag != "Sequence" or node.attributes != {"name": PARAMS_SEQUENCE}:
            return {}
        params = {}
        for step in node.children[:-1]:
            given = step.attributes
            number = re.fullmatch(r"(\w+) := ([-+.\de]+|true|false)", given.get("code", ""))
            if step.tag == "Script" and number:
                params[number[1]] = number[2]
            elif step.tag == "SetBlackboard" and given.keys() == {"value", "output_key"}:
                key = self._drafter.key(given["output_key"], step.place)
                params[key] = self._drafter.value(given["value"], key, step.place)
            else:
                return {}
        return params

    def take_from_outside(self, keys: Iterable[str]) -> None:
        """Keys that nothing writes are for a tree's user to give, as Nav2's server gives `goal`."""
        for key in keys:
            scope, _, name = key.rpartition("/")
            tree = scope or self._forest.main
            if tree in self._forest.trees and not self._forest.calls(tree):
                self._params[tree][name] = _REQUIRED

    def text(self) -> str:
        root, main = self._forest.root, self._forest.main
        lines = [*write.comment_lines([*root.comments, *root.last_comments]), "format: 1"]
        if main:
            lines += [f"name: {scalar(main)}", *self._definition(main, 0)]
        subtrees = [name for name in self._bodies if name != main]
        lines += ["subtrees:"] * bool(subtrees)
        for name in subtrees:
            entry = [f"{scalar(self._names[name])}:", *write.indented(self._definition(name, 4))]
            lines += write.indented(entry)
        lines += ["nodes:"] * bool(self._matches.declarations)
        for name, declaration in self._matches.declarations.items():
            lines += write.indented(write.mapping_lines(name, declaration, 2))
        return "\n".join(lines) + "\n"

    def _definition(self, name: str, indent: int) -> list[str]:
        params, outputs = self._params[name], self._outputs[name]
        return [
            *(write.mapping_lines("params", params, indent) if params else ()),
            *([f"outputs: {write.flow_list(map(scalar, outputs))}"] if outputs else ()),
            *write.under("tree", self._bodies[name], indent),
        ]
