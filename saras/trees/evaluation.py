"""What an expression's terms mean."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, MutableMapping
from numbers import Real
from typing import Any

from saras.trees.expressions import Term
from saras.trees.ports import NoValue

_LARGEST = 2**63
_LONGEST_TEXT = 100_000


def _arithmetic(operation: Callable[..., Any]) -> Callable[..., Any]:
    """Only on numbers, and bounded, so that no script can fill the memory."""

    def apply(*operands: Any) -> Any:
        for operand in operands:
            if not isinstance(operand, Real):
                raise TypeError(f"{operand!r} is not a number")
        result = operation(*operands)
        return float(result) if abs(result) > _LARGEST else result

    return apply


def _join(left: Any, right: Any) -> str:
    if len(text := f"{left}{right}") > _LONGEST_TEXT:
        raise ValueError(f"text longer than the limit of {_LONGEST_TEXT:,} characters")
    return text


_sum = _arithmetic(operator.add)


def _add(left: Any, right: Any) -> Any:
    both_text = isinstance(left, str) and isinstance(right, str)
    return _join(left, right) if both_text else _sum(left, right)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": _add,
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "%": _arithmetic(operator.mod),
    "&": _arithmetic(operator.and_),
    "|": _arithmetic(operator.or_),
    "^": _arithmetic(operator.xor),
    "~": _arithmetic(operator.invert),
    "negate": _arithmetic(operator.neg),
    "..": _join,
    "!": operator.not_,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "in": lambda item, items: item in items,
    "index": operator.getitem,
    "list": lambda *items: list(items),
    "mapping": lambda *items: dict(zip(items[::2], items[1::2], strict=True)),
    ";": lambda *results: results[-1],
    "abs": abs,
    "len": len,
    "max": max,
    "min": min,
    "round": lambda number, digits=0: round(float(number), digits),
}


def evaluate(term: Term, board: MutableMapping[str, Any]) -> Any:
    """Raises NoValue, with the cause, if there is no result."""
    try:
        return _evaluate(term, board)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise NoValue(f"the expression has no value: {error}") from None


def _evaluate(term: Term, board: MutableMapping[str, Any]) -> Any:
    operands = term.operands
    match term.operator:
        case "constant":
            return term.value
        case "key":
            if term.value not in board:
                raise NoValue(f"nothing has written ${term.value} yet")
            return board[term.value]
        case "has":
            return board.get(operands[0].value) is not None
        case ":=":
            board[term.value] = _evaluate(operands[0], board)
            return board[term.value]
        case "&&":
            return all(_evaluate(operand, board) for operand in operands)
        case "||":
            return any(_evaluate(operand, board) for operand in operands)
        case "?":
            return _evaluate(operands[1 if _evaluate(operands[0], board) else 2], board)
        case "field":
            owner = _evaluate(operands[0], board)
            return owner[term.value] if isinstance(owner, Mapping) else getattr(owner, term.value)
    values = [_evaluate(operand, board) for operand in operands]
    if term.operator == "compare":
        pairs = zip(term.value, values, values[1:], strict=False)
        return all(_OPERATIONS[symbol](left, right) for symbol, left, right in pairs)
    return _OPERATIONS[term.operator](*values)
