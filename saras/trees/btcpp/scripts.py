"""Our expressions as BehaviorTree.CPP's scripts, which are a subset of them."""

from __future__ import annotations

import re
from collections.abc import Container

from saras.trees.expressions import Term, parse_expression

_INFIX = ("+", "-", "*", "/", "..", "&", "|", "^", "&&", "||")
_PREFIX = {"negate": "-", "!": "!", "~": "~"}
_OUR_SPELLINGS = re.compile(r"\$|\b(and|or|not)\b")


def script_text(text: str, everywhere: Container[str] = ()) -> str:
    """The text itself if BehaviorTree.CPP can read it. Raises ValueError if nothing would do.

    The keys `everywhere` are the mission's own, even inside a subtree.
    """
    term = parse_expression(text)
    translated = script_of(term, everywhere)
    must_change = any(
        p.unit or (p.operator == "key" and p.value in everywhere) for p in term.walk()
    )
    bare = re.sub(r"'[^']*'|\"[^\"]*\"", "", text)
    return translated if must_change or _OUR_SPELLINGS.search(bare) else text


def script_of(term: Term, everywhere: Container[str] = ()) -> str:
    operator, value = term.operator, term.value
    plain = [script_of(operand, everywhere) for operand in term.operands]
    parts = [f"({s})" if t.operands else s for s, t in zip(plain, term.operands, strict=True)]
    if operator == "constant" and value is not None:
        return _literal(value)
    if operator == "key":
        return key_text(value, everywhere)
    if operator == ":=":
        return f"{key_text(value, everywhere)} := {plain[0]}"
    if operator == ";":
        return "; ".join(plain)
    if operator == "?":
        return "{} ? {} : {}".format(*parts)
    if operator == "compare" and "in" not in value:
        return parts[0] + "".join(f" {s} {p}" for s, p in zip(value, parts[1:], strict=True))
    if operator in _PREFIX:
        return _PREFIX[operator] + parts[0]
    if operator in _INFIX:
        return f" {operator} ".join(parts)
    word = {"constant": "null", "compare": "in"}.get(operator, operator)
    raise ValueError(f"BehaviorTree.CPP's scripts have no '{word}'")


def key_text(key: str, everywhere: Container[str] = ()) -> str:
    return f"@{key}" if key in everywhere else key.replace("/", "@")


def _literal(value: object) -> str:
    if isinstance(value, str):
        return f'"{value}"' if "'" in value else f"'{value}'"
    return str(value).lower()
