"""XML read into elements that remember where they were written."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from saras.files import InputError, Place, read_text
from saras.files.yaml_reader import MAX_BYTES
from saras.trees.planner import MAX_DEPTH

_COMMENT_OR_VALUE = re.compile(
    r"""<!--(?P<comment>.*?)(?:-->|\Z)|<\?.*?(?:\?>|\Z)|=\s*(?P<value>"[^"]*"|'[^']*')""", re.DOTALL
)
_BARE_AMPERSAND = re.compile(r"&(?!(?:lt|gt|amp|quot|apos|#[0-9]+|#x[0-9a-fA-F]+);)")
_SAFE_HYPHEN = "\N{HYPHEN}"


@dataclass(eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    place: Place
    children: list[Element] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)  # those just before it
    last_comments: list[str] = field(default_factory=list)  # those after its last child
    text: str = ""

    def walk(self) -> Iterator[Element]:
        yield self
        for child in self.children:
            yield from child.walk()

    def required(self, attribute: str) -> str:
        if not self.attributes.get(attribute):
            raise self.place.error(f"<{self.tag}> needs the attribute '{attribute}'")
        return self.attributes[attribute]


def read_xml(path: Path) -> Element:
    text = read_text(path, MAX_BYTES)
    lines, parser = text.split("\n"), expat.ParserCreate()
    open_elements = [Element("", {}, Place(path))]
    comments: list[str] = []

    def place(line: int, column: int) -> Place:
        return Place(path, line, column + 1, lines[min(line, len(lines)) - 1])

    def here() -> Place:
        return place(parser.CurrentLineNumber, parser.CurrentColumnNumber)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > MAX_DEPTH:
            raise here().error(f"nested deeper than the limit of {MAX_DEPTH} levels")
        element = Element(tag, attributes, here(), comments=comments.copy())
        comments.clear()
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def end(tag: str) -> None:
        open_elements.pop().last_comments = comments.copy()
        comments.clear()

    def characters(data: str) -> None:
        open_elements[-1].text += data.strip()

    def refuse_entity(*_: object) -> None:
        raise here().error("entities are not allowed")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = characters, refuse_entity
    parser.CommentHandler = lambda comment: comments.append(comment.replace(_SAFE_HYPHEN, "-"))
    try:
        parser.Parse(_COMMENT_OR_VALUE.sub(_well_formed, text), True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        raise place(error.lineno, error.offset).error(cause) from None
    except ValueError as error:
        raise InputError(f"is not valid XML: {error}", path) from None
    (root,) = open_elements[0].children
    root.last_comments += comments
    return root


def _well_formed(match: re.Match[str]) -> str:
    """BehaviorTree.CPP's parser allows `<` and `&` in a script, and `--` in a comment."""
    if match["value"]:
        return _BARE_AMPERSAND.sub("&amp;", match[0]).replace("<", "&lt;")
    if match["comment"] is not None:
        return f"<!--{match['comment'].replace('-', _SAFE_HYPHEN)}-->"
    return "\n" * match[0].count("\n")  # the text is decoded already, whatever it declares
