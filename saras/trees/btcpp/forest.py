"""The trees of an XML file and of those that it includes, in one form whatever their dialect."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from saras.files import Place, did_you_mean
from saras.trees.btcpp.elements import Element, read_xml
from saras.trees.btcpp.model import NodeModel, read_model
from saras.trees.sources import MAX_FILES

_GENERIC_TAGS = ("Action", "Condition", "Decorator", "Control")
_VERSION_3 = {"SequenceStar": "SequenceWithMemory", "SubTreePlus": "SubTree"}


class Forest:
    def __init__(self, path: Path, model_files: list[Path]) -> None:
        self.notes: list[str] = []
        self.trees: dict[str, Element] = {}
        self.models: dict[str, NodeModel] = {}
        self._seen = {os.path.realpath(path)}
        for file in model_files:
            root = read_xml(file)
            if not (models := read_model(root)):
                raise root.place.error("this file has no <TreeNodesModel>")
            self.models |= models
        self.root = self._read(path)
        if not self.trees:
            raise self.root.place.error("this file has no <BehaviorTree>")
        self.main = self._main()

    def note(self, place: Place, text: str) -> None:
        self.notes.append(f"{place}: {text}")

    def nodes(self) -> Iterator[Element]:
        for tree in self.trees.values():
            yield from tree.children[0].walk()

    def calls(self, name: str) -> list[Element]:
        return [n for n in self.nodes() if n.tag == "SubTree" and n.attributes["ID"] == name]

    def _read(self, path: Path) -> Element:
        root = read_xml(path)
        if root.tag != "root":
            raise root.place.error(f"expected <root>, found <{root.tag}>")
        version = root.attributes.get("BTCPP_format", "3")
        if version != "4":
            self.note(root.place, f"this is format {version}, and is read as format 4")
        self._name_the_rest(root, "BTCPP_format", "main_tree_to_execute")
        self.models |= read_model(root)
        for section in root.children:
            if section.tag == "BehaviorTree":
                self._add(section, path)
            elif section.tag == "include":
                self._include(section, path)
            elif section.tag == "TreeNodesModel":
                self.note(section.place, "of the model, only the names and directions are carried")
            else:
                self.note(section.place, f"<{section.tag}> is not carried")
        return root

    def _add(self, tree: Element, path: Path) -> None:
        name = tree.attributes.get("ID") or path.stem
        if name in self.trees:
            raise tree.place.error(f"the tree '{name}' is also at {self.trees[name].place}")
        if len(tree.children) != 1:
            raise tree.place.error(f"a <BehaviorTree> takes 1 node, not {len(tree.children)}")
        self._name_the_rest(tree, "ID")
        self.trees[name] = tree
        for node in tree.children[0].walk():
            self._normalise(node)

    def _normalise(self, node: Element) -> None:
        if node.tag in _GENERIC_TAGS:
            category, node.tag = node.tag.lower(), node.required("ID")
            del node.attributes["ID"]
            self.note(Place(node.place.path), f'<{category.title()} ID="X"> is read as <X>')
            self.models.setdefault(node.tag, NodeModel(category))
        if node.tag in _VERSION_3:
            self.note(node.place, f"<{node.tag}> is read as <{_VERSION_3[node.tag]}>")
            node.tag = _VERSION_3[node.tag]
        if node.tag == "SubTree":
            node.required("ID")
            for old in node.attributes.keys() & {"__autoremap", "__shared_blackboard"}:
                node.attributes["_autoremap"] = node.attributes.pop(old)
        if node.text:
            self.note(node.place, f"the text inside <{node.tag}> is not carried")

    def _include(self, include: Element, path: Path) -> None:
        name = include.required("path")
        file = path.parent / name
        if "ros_pkg" in include.attributes:
            self.note(include.place, f"'{name}' is in a ROS package: import it, and include that")
        elif os.path.realpath(file) not in self._seen:
            if len(self._seen) >= MAX_FILES:
                raise include.place.error(f"more than the limit of {MAX_FILES} included files")
            if not os.path.isfile(file):  # noqa: PTH113 (Path's raises on a long name)
                raise include.place.error(f"no such file: {file}")
            self._seen.add(os.path.realpath(file))
            self._read(file)
            self.note(include.place, f"the trees of '{name}' are copied in")

    def _main(self) -> str | None:
        named = self.root.attributes.get("main_tree_to_execute")
        if named and named not in self.trees:
            raise self.root.place.error(
                f"no tree is called '{named}'{did_you_mean(named, self.trees)}"
            )
        called = {node.attributes["ID"] for node in self.nodes() if node.tag == "SubTree"}
        uncalled = [name for name in self.trees if name not in called]
        if not named and len(uncalled) != 1:
            self.note(self.root.place, "no tree is the main one, so this is a library to include")
            return None
        return named or uncalled[0]

    def _name_the_rest(self, element: Element, *carried: str) -> None:
        for name in element.attributes:
            if name not in carried:
                self.note(element.place, f"'{name}' of <{element.tag}> is not carried")
