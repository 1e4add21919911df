"""Whether a node is written with the ports and the children that its kind takes."""

from __future__ import annotations

from collections.abc import Iterator

from saras.files import InputError, did_you_mean
from saras.files.document import Scalar, Value, describe, unknown_key
from saras.trees.modifiers import MODIFIERS
from saras.trees.node import UNLIMITED
from saras.trees.syntax import Written


def take_name(written: Written, mistakes: list[InputError]) -> str:
    """Remove `name` from the node's ports. With none, a node is called by its kind."""
    name = written.ports.entries.pop("name", None)
    if isinstance(name, Scalar) and name.text:
        return name.text
    if name and not isinstance(name, Scalar):
        mistakes.append(name.place.error(f"name: expected text, not {describe(name)}"))
    elif written.kind == "state":
        mistakes.append(written.place.error("'state' needs a 'name'"))
    return written.kind


def match_signature(
    written: Written,
    known: list[str],
    required: list[str],
    arity: tuple[int, int],
    mistakes: list[InputError],
) -> dict[str, Value]:
    """The value of each known port that is given."""
    given = dict(written.ports.entries)
    if written.lone and (arity[1] or not known):
        cause = f"expected ports or a list of children, not {describe(written.lone)}"
        mistakes.append(written.lone.place.error(f"{written.kind}: {cause}"))
        return {}
    if written.lone:
        given = {known[0]: written.lone}
    unknown = [name for name in given if name not in known]
    for name in unknown:
        hint = did_you_mean(name, [*known, "name", "child", "children", *MODIFIERS])
        plain = ":" in name or not hint
        cause = unknown_key(name, known, "port") if plain else f"unknown port '{name}'{hint}"
        mistakes.append(written.ports.key_places[name].error(f"{written.kind}: {cause}"))
    for name in required:
        if name not in given and not any(did_you_mean(other, [name]) for other in unknown):
            mistakes.append(written.place.error(f"{written.kind}: the port '{name}' is missing"))
    mistakes += _miscounted_children(written, *arity)
    return {name: value for name, value in given.items() if name in known}


def _miscounted_children(written: Written, fewest: int, most: int) -> Iterator[InputError]:
    kind, count = written.kind, len(written.children)
    if count and not most:
        yield written.children[0].place.error(f"'{kind}' is a leaf, and takes no children")
    elif not fewest <= count <= most:
        yield written.place.error(f"'{kind}' takes {children_wanted(fewest, most)}, not {count}")


def children_wanted(fewest: int, most: int) -> str:
    count = {fewest: f"{fewest}", UNLIMITED: f"at least {fewest}"}.get(most, f"{fewest} or {most}")
    return f"{count} {'child' if fewest == 1 else 'children'}"
