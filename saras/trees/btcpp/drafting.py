"""An XML node and its attributes as a draft of YAML."""

from __future__ import annotations

import json
import re

from saras.files import Place
from saras.trees.btcpp import vocabulary as words
from saras.trees.btcpp.elements import Element
from saras.trees.btcpp.forest import Forest
from saras.trees.btcpp.matching import Matches, is_key, port_attributes, port_of
from saras.trees.btcpp.yaml_writer import Draft, flow_list, flow_mapping, scalar
from saras.trees.library import NodeType
from saras.trees.port_types import Choice, Code, Flag, Many, Maybe, Record

_SCRIPT_PORTS = {attribute: port for port, attribute in words.SCRIPTS.items()}
_FLAGS = {"1": "true", "0": "false"}
_DEEPEST_JSON = 20


class Drafter:
    def __init__(self, forest: Forest, matches: Matches, tree_names: dict[str, str]) -> None:
        self._forest, self._matches, self._tree_names = forest, matches, tree_names

    def draft(self, element: Element) -> Draft:
        attributes, place = element.attributes, element.place
        if element.tag == "SubTree":
            kind = self._tree_names.get(attributes["ID"], attributes["ID"])
        else:
            kind = self._matches.names[element.tag]
        children = [self.draft(child) for child in element.children]
        draft = Draft(kind, {}, children, [*element.comments, *element.last_comments])
        ports = port_attributes(element)
        for name, text in attributes.items():
            if name in ports:
                draft.ports |= self._port(element, name, text)
            elif name == "name" or name in _SCRIPT_PORTS:
                if text or name == "name":
                    draft.ports[_SCRIPT_PORTS.get(name, name)] = scalar(text)
            elif name == "_autoremap" and element.tag == "SubTree":
                draft.ports["autoremap"] = scalar(_FLAGS.get(text, text))
            elif name != "ID":
                self._forest.note(place, f"'{name}' is carried only as a comment")
                draft.comments.append(f"{name}: {text}")
        return draft

    def _port(self, element: Element, attribute: str, text: str) -> dict[str, str]:
        kind, place = self._matches.ours.get(element.tag), element.place
        if element.tag == "SubTree":
            return {self.key(attribute, place): self.value(text, attribute, place)}
        if kind is None:
            return {attribute: self.value(text, attribute, place, read_json=False)}
        port = port_of(kind, attribute) or attribute
        if port == "cases" and attribute != port:
            names = sorted((n for n in element.attributes if n.startswith("case_")), key=_by_number)
            return {port: flow_list(self.value(element.attributes[n], n, place) for n in names)}
        return {port: self._typed(kind, port, attribute, text, place)}

    def _typed(self, kind: NodeType, port: str, attribute: str, text: str, place: Place) -> str:
        wanted = kind.ports[port].type
        wanted = wanted.inner if isinstance(wanted, Maybe) else wanted
        if isinstance(wanted, Code):
            return scalar(text)
        if (kind.name, port) in words.BARE_KEYS and not is_key(text):
            text = f"{{{text}}}"
        value = self.value(text, attribute, place)
        if attribute in words.MILLISECONDS and words.is_built_in(kind):
            return f"{value} * 1 ms" if is_key(text) else scalar(f"{text} ms")
        if is_key(text) or text.startswith(words.JSON):
            return value
        if isinstance(wanted, Many | Record):
            items = [item.strip() for item in text.split(";")] if text else []
            return flow_list(self.value(item, attribute, place) for item in items)
        if isinstance(wanted, Choice) and words.is_built_in(kind):
            return value.lower()
        return _FLAGS.get(text, value) if isinstance(wanted, Flag) else value

    def value(self, text: str, attribute: str, place: Place, read_json: bool = True) -> str:
        """An attribute of no known type."""
        if is_key(text):
            key = text.strip().strip("{}").strip()
            key = attribute if key == "=" else key
            return scalar("$" + "/" * key.startswith("@") + self.key(key.removeprefix("@"), place))
        if read_json and text.startswith(words.JSON):
            try:
                return self._json(json.loads(text.removeprefix(words.JSON)), place)
            except (ValueError, RecursionError):
                self._forest.note(place, f"'{attribute}' is not JSON that can be read; it is text")
        return scalar("$" + text if text.startswith("$") else text)

    def _json(self, value: object, place: Place, depth: int = 0) -> str:
        if depth > _DEEPEST_JSON:
            raise ValueError
        if isinstance(value, list):
            return flow_list(self._json(item, place, depth + 1) for item in value)
        if isinstance(value, dict):
            return flow_mapping({k: self._json(v, place, depth + 1) for k, v in value.items()})
        return self.value(value, "", place, False) if isinstance(value, str) else json.dumps(value)

    def key(self, name: str, place: Place) -> str:
        allowed = re.sub(r"\W|^(?=\d)|^$", "_", name)
        if allowed != name:
            self._forest.note(place, f"the key '{name}' is renamed '{allowed}'")
        return allowed


def _by_number(case: str) -> tuple[int, str]:
    return len(case), case
