"""How a node and a port's value are written."""

from __future__ import annotations

from dataclasses import dataclass, field

from saras.files import InputError, Place
from saras.files.document import Listing, Scalar, Table, Value, describe
from saras.trees.expressions import Term, parse_expression
from saras.trees.port_types import ANYTHING, Code, Many, Maybe, Opaque, PortType, Text
from saras.trees.sources import is_blank
from saras.units import dimension_of, split_quantity


@dataclass
class Written:
    """One node as the file has it. `lone` is the value of `wait: 2 s`, for the first port."""

    kind: str
    place: Place
    ports: Table
    children: list[Value] = field(default_factory=list)
    lone: Value | None = None


def read_node(value: Value, mistakes: list[InputError]) -> Written | None:
    """A bare name, or a mapping with one key."""
    if isinstance(value, Scalar) and not is_blank(value):
        return Written(value.text, value.place, Table(value.place))
    if not isinstance(value, Table) or not value.entries:
        hint = "; put several nodes under a 'sequence'" if isinstance(value, Listing) else ""
        mistakes.append(value.place.error(f"expected a node, not {describe(value)}{hint}"))
        return None
    (kind, body), *others = value.entries.items()
    for other, _ in others:
        cause = f"a node has one key: indent '{other}' under '{kind}', or put '- ' before it"
        mistakes.append(value.key_places[other].error(cause))
    node = Written(kind, value.key_places[kind], Table(body.place))
    if isinstance(body, Listing):
        node.children = body.items
    elif isinstance(body, Table):
        node.ports = Table(body.place, dict(body.entries), body.key_places)
        for key in ("child", "children"):
            if below := node.ports.entries.pop(key, None):
                node.children = node.children + (
                    below.items if isinstance(below, Listing) else [below]
                )
    elif not is_blank(body):
        node.lone = body
    return node


def read_term(value: Value, kind: PortType) -> Term:
    """A port's value: a constant of its type, or a term that reads keys. Raises ValueError."""
    if isinstance(kind, Code):
        return _code(value, kind)
    term = loose_term(value)
    if term.operator != "constant":
        return term
    inner = kind.inner if isinstance(kind, Maybe) else kind
    if type(inner) is Opaque and (term.value is not None or inner is kind):
        raise ValueError(f"a {inner.name} cannot be written out; give a $key that holds one")
    if isinstance(inner, Text) and isinstance(value, Scalar) and not isinstance(term.value, str):
        return term._replace(value=kind.convert(None if is_blank(value) else value.text))
    if (inner.item if isinstance(inner, Many) else inner) == ANYTHING:
        return term._replace(value=with_units(kind.convert(term.value)))
    return term._replace(value=kind.convert(term.value))


def _code(value: Value, kind: Code) -> Term:
    if not isinstance(value, Scalar) or is_blank(value):
        raise ValueError(f"expected {kind.name}, not {describe(value)}")
    term = parse_expression(value.text)
    if term.writes() and not kind.may_assign:
        raise ValueError("a condition cannot assign; to compare, write '=='")
    return term


def loose_term(value: Value) -> Term:
    """A value whose type is not known yet. Text that starts with `$` is an expression."""
    if isinstance(value, Scalar):
        if not isinstance(value.value, str) or not value.text.startswith("$"):
            return Term("constant", value=value.value)
        if value.text.startswith("$$"):
            return Term("constant", value=value.text[1:])
        return _code(value, Code())
    if isinstance(value, Listing):
        items = tuple(map(loose_term, value.items))
        if all(item.operator == "constant" for item in items):
            return Term("constant", value=[item.value for item in items])
        return Term("list", items)
    fields = {key: loose_term(entry) for key, entry in value.entries.items()}
    if all(entry.operator == "constant" for entry in fields.values()):
        return Term("constant", value={key: entry.value for key, entry in fields.items()})
    pairs = ((Term("constant", value=key), entry) for key, entry in fields.items())
    return Term("mapping", tuple(part for pair in pairs for part in pair))


def with_units(value: object) -> object:
    """Text such as "20 cm" as a number, for a reader that has no type to say so."""
    if isinstance(value, list):
        return list(map(with_units, value))
    if isinstance(value, dict):
        return {key: with_units(entry) for key, entry in value.items()}
    try:
        _, unit = split_quantity(value)
        dimension = dimension_of(unit or "")
        return dimension.parse(value) if dimension else value
    except ValueError:
        return value


def spelt(value: Value) -> str:
    """A value on one line, much as it was written."""
    if isinstance(value, Scalar):
        return " ".join(value.text.split())
    if isinstance(value, Listing):
        return f"[{', '.join(map(spelt, value.items))}]"
    return "{" + ", ".join(f"{key}: {spelt(entry)}" for key, entry in value.entries.items()) + "}"
