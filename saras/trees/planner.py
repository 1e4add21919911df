"""From a mission's files to its plan, finding every mistake on the way."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping

from saras.files import InputError, Place, did_you_mean
from saras.files.document import Value, describe
from saras.trees.expressions import KEY, Term
from saras.trees.keys import Keys, Scope, Use
from saras.trees.library import NodeType
from saras.trees.modifiers import unfold
from saras.trees.node import Node
from saras.trees.nodes.calls import Subtree
from saras.trees.plan import Plan
from saras.trees.port_types import ANYTHING, Flag, PortType
from saras.trees.ports import Port, Role
from saras.trees.signatures import match_signature, take_name
from saras.trees.sources import Definition, is_blank
from saras.trees.syntax import Written, loose_term, read_node, read_term, spelt

MAX_NODES = 20_000  # these three with every subtree expanded
MAX_DEPTH = 64
MAX_PORT_TEXT = 1_000_000
MAX_MISTAKES = 500

AUTOREMAP = Port("autoremap", Role.INPUT, Flag(), False)
_UNKNOWN = NodeType("unknown", "action", Node)


def subtree_type(definition: Definition) -> NodeType:
    ports = {name: Port(name, Role.OUTPUT, ANYTHING) for name in definition.outputs}
    params = {name: Port(name, Role.INOUT, ANYTHING) for name in definition.params}
    return NodeType(definition.name, "subtree", Subtree, definition.description, params | ports)


class Planner:
    def __init__(
        self,
        types: Mapping[str, NodeType],
        subtrees: Mapping[str, Definition],
        provided: Mapping[str, PortType],
        mistakes: list[InputError],
    ) -> None:
        self.mistakes = mistakes
        self.keys = Keys()
        self.called: set[str] = set()
        self._types, self._subtrees = types, subtrees
        self._everywhere = {key: key for key in provided}
        self._calls: list[Definition] = []
        self._prefixes: Counter[str] = Counter()
        self._count = self._depth = self._text = 0
        for key, kind in provided.items():
            self.keys.write(key, Use(kind, Place("")))

    def plan(self, definition: Definition, alone: bool = False) -> Plan:
        """The mission, or with `alone` a subtree that nothing calls."""
        scope = self._new_scope(Scope(), definition.name) if alone else Scope()
        plan = Plan(subtree_type(definition), definition.name, definition.place)
        for name, default in definition.params.items():
            self._bind(plan, name, default, scope, scope, may_alias=False)
        return self._enter(plan, definition, scope)

    def _node(self, value: Value, scope: Scope) -> Plan:
        written = read_node(value, self.mistakes)
        if written is None:
            return Plan(_UNKNOWN, "?", value.place)
        self._count, self._depth = self._count + 1, self._depth + 1
        self._spend(written.place, [*written.ports.entries.values(), *filter(None, [written.lone])])
        definition, kind = self._subtrees.get(written.kind), self._types.get(written.kind)
        own = subtree_type(definition).ports if definition else kind.ports if kind else {}
        if outer := unfold(written, own, self._is_node):
            plan = self._node(outer, scope)
        elif definition:
            plan = self._call(written, definition, scope)
        else:
            plan = self._ordinary(written, kind, scope) if kind else self._unknown(written, scope)
        self._depth -= 1
        return plan

    def _spend(self, place: Place, values: Iterable[Value]) -> None:
        self._text += sum(len(spelt(value)) for value in values)
        for spent, limit, what in (
            (self._count, MAX_NODES, "nodes"),
            (self._depth, MAX_DEPTH, "levels of nodes"),
            (self._text, MAX_PORT_TEXT, "characters of ports"),
            (len(self.mistakes), MAX_MISTAKES, "mistakes"),
        ):
            if spent > limit:
                cause = f"more than the limit of {limit:,} {what}, with subtrees expanded"
                raise InputError.gather([*self.mistakes, place.error(cause)])

    def _is_node(self, name: str) -> bool:
        return name in self._types or name in self._subtrees

    def _unknown(self, written: Written, scope: Scope) -> Plan:
        hint = did_you_mean(written.kind, [*self._types, *self._subtrees])
        if ":" in written.kind:
            hint = "; a colon needs a space after it"
        self._note(written.place, f"unknown node '{written.kind}'{hint}")
        self._excuse([*written.ports.entries.values(), *filter(None, [written.lone])], scope)
        children = [self._node(child, scope) for child in written.children]
        return Plan(_UNKNOWN, written.kind, written.place, children=children)

    def _excuse(self, values: Iterable[Value], scope: Scope) -> None:
        """What could not be understood may write its keys: one mistake should not look like two."""
        for value in values:
            for key in re.findall(rf"\$({KEY})|({KEY})\s*:?=", spelt(value)[:1000]):
                self.keys.write(scope.full_name("".join(key)), Use(ANYTHING, value.place))

    def _ordinary(self, written: Written, kind: NodeType, scope: Scope) -> Plan:
        plan = Plan(kind, take_name(written, self.mistakes), written.place)
        required = [name for name, port in kind.ports.items() if port.required]
        self._match(plan, written, list(kind.ports), required, scope)
        for name, value in plan.written.items():
            if term := self._term(kind.ports[name], value, scope):
                plan.terms[name] = term
        for source, target, whole in kind.node.copies:
            if source in plan.terms and target in plan.terms:
                value, key = plan.written[source], plan.terms[target].value
                self.keys.copy(scope.resolve(loose_term(value)), key, value.place, whole)
        plan.children = [self._node(child, scope) for child in written.children]
        return plan

    def _match(
        self, plan: Plan, written: Written, known: list[str], required: list[str], scope: Scope
    ) -> None:
        arity = (0, 0) if plan.type.node is Subtree else plan.type.node.arity
        plan.written = match_signature(written, known, required, arity, self.mistakes)
        self._excuse((v for k, v in written.ports.entries.items() if k not in known), scope)

    def _term(self, port: Port, value: Value, scope: Scope) -> Term | None:
        use = Use(port.type, value.place, port.name)
        try:
            term = scope.resolve(
                _output(value) if port.role is Role.OUTPUT else read_term(value, port.type)
            )
        except ValueError as error:
            self._note(value.place, f"{port.name}: {error}")
            self._excuse([value], scope)
            return None
        if port.role is not Role.INPUT and term.operator == "key":
            self.keys.write(term.value, use)
        elif term.operator != "constant":
            self.keys.note(term, use)
        return term

    def _call(self, written: Written, definition: Definition, outer: Scope) -> Plan:
        plan = Plan(subtree_type(definition), take_name(written, self.mistakes), written.place)
        scope = self._new_scope(outer, plan.name)
        if sharing := written.ports.entries.pop(AUTOREMAP.name, None):
            term = self._term(AUTOREMAP, sharing, outer)
            scope.shared_with = outer if term and term.value is True else None
        unset = [name for name, default in definition.params.items() if is_blank(default)]
        self._match(plan, written, [*plan.type.ports], [] if scope.shared_with else unset, outer)
        for name, value in plan.written.items():
            self._bind(plan, name, value, outer, scope)
            if name not in definition.params and scope.prefix + name in plan.arguments:
                self._term(plan.type.ports[name], value, outer)
        for name, default in definition.params.items():
            if name not in plan.written and not (scope.shared_with and name in unset):
                self._bind(plan, name, default, scope, scope, may_alias=name not in unset)
        return self._enter(plan, definition, scope)

    def _bind(
        self, plan: Plan, name: str, value: Value, outer: Scope, own: Scope, may_alias: bool = True
    ) -> None:
        """Make a parameter stand for one of the caller's keys, or give it a value of its own."""
        self._spend(value.place, [value])
        try:
            term = outer.resolve(loose_term(value))
        except ValueError as error:
            self._note(value.place, f"{name}: {error}")
            term = Term("list")
        if term.operator == "key" and may_alias:
            own.bound[name] = term.value
            return
        key = own.bound[name] = own.prefix + name
        if may_alias or not is_blank(value):
            plan.arguments[key] = term
            self.keys.assign(key, term, value)
        else:  # it must come from outside
            self.keys.write(key, Use(ANYTHING, value.place))

    def _enter(self, plan: Plan, definition: Definition, scope: Scope) -> Plan:
        plan.terms = {name: Term("key", value=scope.full_name(name)) for name in plan.type.ports}
        if definition in self._calls:
            loop = [*self._calls[self._calls.index(definition) :], definition]
            names = " -> ".join(member.name for member in loop)
            self._note(plan.place, f"these subtrees call each other in a cycle: {names}")
        elif definition.tree:
            if self._subtrees.get(definition.name) is definition:
                self.called.add(definition.name)
            self._calls.append(definition)
            plan.children = [self._node(definition.tree, scope)]
            self._calls.pop()
        return plan

    def _new_scope(self, outer: Scope, name: str) -> Scope:
        path = outer.prefix + name.replace("/", "_")
        self._prefixes[path] += 1
        count = self._prefixes[path]
        return Scope(f"{path}/" if count == 1 else f"{path}#{count}/", dict(self._everywhere))

    def _note(self, place: Place, cause: str) -> None:
        self.mistakes.append(place.error(cause))


def _output(value: Value) -> Term:
    term = loose_term(value)
    if term.operator != "key":
        hint = f"; write ${term.value}" if re.fullmatch(KEY, spelt(value)) else ""
        raise ValueError(f"an output needs a $key to write, not {describe(value)}{hint}")
    return term
