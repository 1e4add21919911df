"""Each tree's own blackboard, and the wires that join ports to it.

The values live in py_trees' process-wide store, under a namespace for each tree, so py_trees_ros's
watcher shows them. A subtree's private keys have its path before them, as in "tow/route".
"""

from __future__ import annotations

import copy
import itertools
import weakref
from collections.abc import Iterable, Iterator, MutableMapping
from typing import Any

import py_trees.blackboard

from saras.trees.evaluation import evaluate
from saras.trees.expressions import Term
from saras.trees.ports import NO_DEFAULT, NoValue, Port, Role, Wire

_STORE = py_trees.blackboard.Blackboard
_tree_numbers = itertools.count(1)


class Blackboard(MutableMapping[str, Any]):
    def __init__(self, keys: Iterable[str] = ()) -> None:
        self.namespace = f"/tree_{next(_tree_numbers)}/"
        self._addresses: dict[str, str] = {}
        self.close = weakref.finalize(self, _forget, self._addresses)
        for key in keys:
            self.address(key)

    def address(self, key: str) -> str:
        """Where the key is kept in py_trees' store."""
        if key not in self._addresses:
            self._addresses[key] = self.namespace + key
            _STORE.metadata[self.namespace + key] = py_trees.blackboard.KeyMetaData()
        return self._addresses[key]

    def __getitem__(self, key: str) -> Any:
        return _STORE.storage[self.namespace + key]

    def __setitem__(self, key: str, value: Any) -> None:
        _STORE.storage[self.address(key)] = value

    def __delitem__(self, key: str) -> None:
        del _STORE.storage[self.namespace + key]

    def __iter__(self) -> Iterator[str]:
        return iter([key for key, at in self._addresses.items() if at in _STORE.storage])

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def wire(self, port: Port, term: Term | None) -> Wire:
        """Join a port to what the mission gave it, if anything."""
        if term is None:
            return _Held(port, port.default)
        if term.operator == "constant":
            return _Held(port, term.value)
        return (
            _Key(port, term.value, self) if term.operator == "key" else _Formula(port, term, self)
        )


def _forget(addresses: dict[str, str]) -> None:
    for address in addresses.values():
        _STORE.storage.pop(address, None)
        _STORE.metadata.pop(address, None)


def _convert(port: Port, value: Any) -> Any:
    try:
        return port.type.convert(value)
    except ValueError as error:
        raise NoValue(f"{port.name}: {error}") from None


class _Held:
    """A constant, or an output that goes nowhere."""

    def __init__(self, port: Port, value: Any) -> None:
        self._port = port
        self._value = copy.deepcopy(value) if isinstance(value, list | dict) else value

    def read(self) -> Any:
        if self._value is NO_DEFAULT:
            raise NoValue(f"'{self._port.name}' has no value yet")
        return self._value

    def write(self, value: Any) -> None:
        _refuse_input(self._port)
        self._value = value


class _Key:
    __slots__ = ("_address", "_is_input", "_key", "_port")

    def __init__(self, port: Port, key: str, board: Blackboard) -> None:
        self._port, self._key, self._address = port, key, board.address(key)
        self._is_input = port.role is Role.INPUT

    def read(self) -> Any:
        value = _STORE.storage.get(self._address, NO_DEFAULT)
        if value is not NO_DEFAULT:
            return _convert(self._port, value) if self._port.role is not Role.OUTPUT else value
        if self._port.default is NO_DEFAULT:
            raise NoValue(f"nothing has written ${self._key} yet")
        return self._port.default

    def write(self, value: Any) -> None:
        if self._is_input:
            _refuse_input(self._port)
        _STORE.storage[self._address] = value


class _Formula:
    def __init__(self, port: Port, term: Term, board: Blackboard) -> None:
        self._port, self._term, self._board = port, term, board

    def read(self) -> Any:
        return _convert(self._port, evaluate(self._term, self._board))

    def write(self, value: Any) -> None:
        _refuse_input(self._port)


def _refuse_input(port: Port) -> None:
    if port.role is Role.INPUT:
        raise AttributeError(f"'{port.name}' is an input; declare it as an Output to write it")
