"""The expression language: BehaviorTree.CPP's scripts, with units, lists and fields.

Text is parsed here into terms, which `evaluation` walks. None of it ever reaches Python's eval.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from saras.files import did_you_mean
from saras.units import DIMENSIONS

MAX_TOKENS = 300
MAX_NESTING = 30
KEY = r"/?[^\W\d]\w*"
FUNCTIONS = ("abs", "has", "len", "max", "min", "round")
ASSIGNMENTS = (":=", "=", "+=", "-=", "*=", "/=")
COMPARISONS = ("==", "!=", "<", "<=", ">", ">=", "in")

_UNITS = {unit: dimension for dimension in DIMENSIONS for unit in dimension.units}
_UNIT = "|".join(map(re.escape, sorted(_UNITS, key=len, reverse=True)))
_TOKEN = re.compile(
    rf"""(?P<hex>0[xX][0-9a-fA-F]{{1,30}})
    |(?P<number>(?:[0-9]{{1,30}}(?:\.[0-9]+|\.(?!\.))?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
        (?:[ ]*(?P<unit>{_UNIT})(?![\w(]))?
    |(?P<text>'[^']*'|"[^"]*")
    |(?P<key>\${KEY}|@[^\W\d]\w*)
    |(?P<word>[^\W\d]\w*)
    |(?P<symbol>[-+*/:=!<>]=|&&|\|\||\.\.|[-+*/%<>=!?:;,.()\[\]&|^~])
    |(?P<stray>\S)""",
    re.VERBOSE,
)
_CONSTANTS = {"true": True, "false": False, "null": None}
_WORDS = {"and": "&&", "or": "||", "not": "not", "in": "in"}
_LEVELS = (("||",), ("&&",), COMPARISONS, ("|", "^"), ("&",), ("+", "-", ".."), ("*", "/", "%"))
_BINDING = {symbol: level for level, symbols in enumerate(_LEVELS) for symbol in symbols}


class Term(NamedTuple):
    """An operator with its operands. `value` is a constant, or the name of a key or a field."""

    operator: str
    operands: tuple[Term, ...] = ()
    value: Any = None
    unit: str | None = None

    def walk(self) -> Iterator[Term]:
        yield self
        for operand in self.operands:
            yield from operand.walk()

    def reads(self) -> list[str]:
        return [term.value for term in self.walk() if term.operator == "key"]

    def writes(self) -> list[str]:
        return [term.value for term in self.walk() if term.operator == ":="]


def parse_expression(text: str) -> Term:
    """Raises ValueError with the cause."""
    return _Parser(text).script()


def _tokens(text: str) -> Iterator[tuple[str, Term]]:
    for count, match in enumerate(_TOKEN.finditer(text)):
        written = match[0]
        if count >= MAX_TOKENS:
            raise ValueError(f"longer than the limit of {MAX_TOKENS} words and symbols")
        if match["stray"]:
            raise ValueError("a quote is not closed" if written in "'\"" else f"stray {written!r}")
        yield written, _token(match)


def _token(match: re.Match[str]) -> Term:
    written, unit = match[0], match["unit"]
    if unit:
        return Term("constant", value=_UNITS[unit].parse(written), unit=unit)
    if match["hex"]:
        return Term("constant", value=int(written, 16))
    if match["number"]:
        return Term("constant", value=int(written) if written.isdigit() else float(written))
    if match["text"]:
        return Term("constant", value=written[1:-1])
    if written in _CONSTANTS:
        return Term("constant", value=_CONSTANTS[written])
    if match["symbol"] or written in _WORDS:
        return Term(_WORDS.get(written, written))
    return Term("key", value=written.lstrip("$").replace("@", "/"))


class _Parser:
    def __init__(self, text: str) -> None:
        self._ahead = [("", Term("end")), *reversed(list(_tokens(text)))]
        self._nesting = 0

    def script(self) -> Term:
        statements = [self._statement()]
        while self._take(";") and self._peek() != "end":
            statements.append(self._statement())
        if self._peek() != "end":
            raise self._unexpected("an operator")
        return statements[0] if len(statements) == 1 else Term(";", tuple(statements))

    def _statement(self) -> Term:
        target = self._expression()
        if not (symbol := self._take(*ASSIGNMENTS)):
            return target
        if target.operator != "key":
            raise ValueError(f"only a key can stand before '{symbol}'")
        value = self._expression()
        if symbol not in (":=", "="):
            value = Term(symbol[0], (target, value))
        return Term(":=", (value,), target.value)

    def _expression(self) -> Term:
        self._nesting += 1
        term = self._binary(0)
        if self._take("?"):
            if_true = self._expression()
            self._expect(":")
            term = Term("?", (term, if_true, self._expression()))
        self._nesting -= 1
        return term

    def _binary(self, level: int) -> Term:
        left, chained = self._unary(), False
        while _BINDING.get(symbol := self._peek(), -1) >= level:
            self._ahead.pop()
            right = self._binary(_BINDING[symbol] + 1)
            if symbol not in COMPARISONS:
                left = Term(symbol, (left, right))
            elif chained:  # a < b < c
                left = Term("compare", (*left.operands, right), (*left.value, symbol))
            else:
                left = Term("compare", (left, right), (symbol,))
            chained = symbol in COMPARISONS
        return left

    def _unary(self) -> Term:
        self._nesting += 1
        if self._nesting > 2 * MAX_NESTING:
            raise ValueError(f"nested deeper than the limit of {MAX_NESTING} levels")
        if self._take("not"):
            term = Term("!", (self._binary(_BINDING["=="]),))
        elif symbol := self._take("-", "!", "~"):
            term = Term("negate" if symbol == "-" else symbol, (self._unary(),))
        else:
            term = self._selections(self._atom())
        self._nesting -= 1
        return term

    def _selections(self, term: Term) -> Term:
        while symbol := self._take(".", "["):
            if symbol == "[":
                term = Term("index", (term, self._expression()))
                self._expect("]")
            elif self._peek() == "key" and self._ahead[-1][0][0].isalpha():
                term = Term("field", (term,), self._ahead.pop()[0])
            else:
                raise self._unexpected("the name of a field")
        return term

    def _atom(self) -> Term:
        if self._take("("):
            term = self._expression()
            self._expect(")")
            return term
        if self._take("["):
            return Term("list", self._items("]"))
        if self._peek() not in ("constant", "key"):
            raise self._unexpected("a value")
        written, term = self._ahead.pop()
        return self._call(written) if self._take("(") else term

    def _call(self, function: str) -> Term:
        if function not in FUNCTIONS:
            raise ValueError(f"unknown function '{function}'{did_you_mean(function, FUNCTIONS)}")
        arguments = self._items(")")
        if function == "has" and [argument.operator for argument in arguments] != ["key"]:
            raise ValueError("has() takes one key")
        return Term(function, arguments)

    def _items(self, closing: str) -> tuple[Term, ...]:
        items: list[Term] = []
        while not self._take(closing):
            if items:
                self._expect(",")
            items.append(self._expression())
        return tuple(items)

    def _peek(self) -> str:
        return self._ahead[-1][1].operator

    def _take(self, *symbols: str) -> str | None:
        return self._ahead.pop()[1].operator if self._peek() in symbols else None

    def _expect(self, symbol: str) -> None:
        if not self._take(symbol):
            raise self._unexpected(f"'{symbol}'")

    def _unexpected(self, wanted: str) -> ValueError:
        found = self._ahead[-1][0]
        return ValueError(f"expected {wanted}, found {repr(found) if found else 'the end'}")
