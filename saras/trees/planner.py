"""From a mission's files to its plan, finding every mistake on the way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from saras.files import InputError, Place, did_you_mean
from saras.files.document import Scalar, Table, Value, describe, unknown_key
from saras.trees.expressions import Term
from saras.trees.keys import Keys, Scope, Use
from saras.trees.library import Library, NodeType
from saras.trees.modifiers import MODIFIERS, unfold
from saras.trees.node import UNLIMITED
from saras.trees.nodes.calls import Subtree
from saras.trees.plan import Plan
from saras.trees.port_types import ANYTHING, Flag, PortType
from saras.trees.ports import Port, Role
from saras.trees.sources import Definition, is_blank
from saras.trees.syntax import Written, loose_term, read_node, read_term, spelt

MAX_NODES = 20_000  # with every subtree expanded
MAX_DEPTH = 100


class Planner:
    def __init__(
        self, library: Library, subtrees: Mapping[str, Definition], provided: Mapping[str, PortType]
    ) -> None:
        self.mistakes: list[InputError] = []
        self.keys = Keys()
        self.used: set[str] = set()
        self.understood = True  # whether every node was known, and so every writer of a key
        self._library, self._subtrees = library, subtrees
        self._everywhere = {key: key for key in provided}
        self._calls: list[str] = []
        self._prefixes: Counter[str] = Counter()
        self._count = self._depth = 0
        for key, kind in provided.items():
            self.keys.writes[key].append(Use(kind, Place("")))

    def plan(self, definition: Definition, alone: bool = False) -> Plan:
        """The mission, or with `alone` a subtree that nothing calls."""
        scope = self._new_scope(Scope(), definition.name) if alone else Scope()
        plan = Plan(_subtree_type(definition), definition.name, definition.place)
        for name, default in definition.params.items():
            scope.bound.pop(name, None)
            if is_blank(default):
                self.keys.writes[scope.full_name(name)].append(Use(ANYTHING, default.place))
            else:
                self._bind(plan, name, default, scope, scope, may_alias=False)
        return self._enter(plan, definition, scope)

    def _node(self, value: Value, scope: Scope) -> Plan | None:
        written = read_node(value, self.mistakes)
        if written is None:
            self.understood = False
            return None
        self._count, self._depth = self._count + 1, self._depth + 1
        if self._count > MAX_NODES:
            raise written.place.error(f"more than the limit of {MAX_NODES:,} nodes, with subtrees")
        if self._depth > MAX_DEPTH:
            raise written.place.error(f"nested deeper than the limit of {MAX_DEPTH} nodes")
        plan = self._plan_of(written, scope)
        self._depth -= 1
        return plan

    def _plan_of(self, written: Written, scope: Scope) -> Plan | None:
        definition, kind = self._subtrees.get(written.kind), self._library.get(written.kind)
        own = definition.params if definition else kind.ports if kind else {}
        if outer := unfold(
            written, own, lambda name: name in self._library or name in self._subtrees
        ):
            return self._node(outer, scope)
        if definition:
            return self._call(written, definition, scope)
        if kind:
            return self._ordinary(written, kind, scope)
        hint = did_you_mean(written.kind, [*self._library, *self._subtrees])
        if ":" in written.kind:
            hint = "; a colon needs a space after it"
        self._note(written.place, f"unknown node '{written.kind}'{hint}")
        self.understood = False
        for child in written.children:
            self._node(child, scope)
        return None

    def _ordinary(self, written: Written, kind: NodeType, scope: Scope) -> Plan:
        plan = Plan(kind, self._name(written), written.place)
        required = [name for name, port in kind.ports.items() if port.required]
        given = self._given(written, list(kind.ports), required)
        for name, value in given.items():
            plan.written[name] = spelt(value)
            if term := self._term(kind.ports[name], value, scope):
                plan.terms[name] = term
        self._count_children(written, *kind.node.arity)
        if kind.node.arity[1]:
            children = [self._node(child, scope) for child in written.children]
            plan.children = [child for child in children if child]
        for name, cause in kind.node.mistakes(plan.constants(), len(written.children)):
            if name in given:
                self._note(given[name].place, f"{name}: {cause}")
        return plan

    def _term(self, port: Port, value: Value, scope: Scope) -> Term | None:
        use = Use(port.type, value.place, port.name)
        try:
            term = scope.resolve(
                loose_term(value) if port.role is Role.OUTPUT else read_term(value, port.type)
            )
        except ValueError as error:
            self._note(value.place, f"{port.name}: {error}")
            self.understood &= port.role is Role.INPUT and ":=" not in spelt(value)
            return None
        if port.role is not Role.INPUT and term.operator == "key":
            self.keys.writes[term.value].append(use)
        elif port.role is Role.OUTPUT:
            self._refuse_output(port.name, value)
        else:
            self.keys.note(term, use)
        return term

    def _call(self, written: Written, definition: Definition, outer: Scope) -> Plan:
        plan = Plan(_subtree_type(definition), self._name(written), written.place)
        scope = self._new_scope(outer, plan.name)
        if sharing := written.ports.entries.pop("autoremap", None):
            term = self._term(Port("autoremap", Role.INPUT, Flag()), sharing, outer)
            scope.shared_with = outer if term and term.value else None
        unset = [name for name, default in definition.params.items() if is_blank(default)]
        known = [*definition.params, *definition.outputs]
        given = self._given(written, known, [] if scope.shared_with else unset)
        self._count_children(written, 0, 0)
        for name, value in given.items():
            plan.written[name] = spelt(value)
            self._bind(plan, name, value, outer, scope)
            if name not in definition.params and scope.prefix + name in plan.arguments:
                self._refuse_output(name, value)
        for name, default in definition.params.items():
            if name not in given and name not in unset:
                self._bind(plan, name, default, scope, scope)
            elif name not in given and not scope.shared_with:
                self.keys.writes[scope.full_name(name)].append(Use(ANYTHING, default.place))
        return self._enter(plan, definition, scope)

    def _bind(
        self,
        plan: Plan,
        name: str,
        value: Value,
        outer: Scope,
        scope: Scope,
        may_alias: bool = True,
    ) -> None:
        """Make a parameter stand for one of the caller's keys, or give it a value of its own."""
        key, use = scope.prefix + name, Use(ANYTHING, value.place, name)
        try:
            term = outer.resolve(loose_term(value))
        except ValueError as error:
            self._note(value.place, f"{name}: {error}")
            term = Term("list")
        if term.operator == "key" and may_alias:
            scope.bound[name] = term.value
            return
        scope.bound[name], plan.arguments[key] = key, term
        self.keys.note(term, use)
        self.keys.writes[key].append(use)
        if term.operator == "constant":
            self.keys.literals[key] = value

    def _enter(self, plan: Plan, definition: Definition, scope: Scope) -> Plan:
        name, is_subtree = definition.name, self._subtrees.get(definition.name) is definition
        if is_subtree and name in self._calls:
            loop = " -> ".join([*self._calls[self._calls.index(name) :], name])
            self._note(plan.place, f"these subtrees call each other without end: {loop}")
            self.understood = False
        elif definition.tree:
            self._calls.append(name if is_subtree else "")
            self.used.add(self._calls[-1])
            body = self._node(definition.tree, scope)
            plan.children = [body] if body else []
            self._calls.pop()
        return plan

    def _new_scope(self, outer: Scope, name: str) -> Scope:
        path = outer.prefix + name.replace("/", "_")
        self._prefixes[path] += 1
        count = self._prefixes[path]
        return Scope(f"{path}/" if count == 1 else f"{path}#{count}/", dict(self._everywhere))

    def _name(self, written: Written) -> str:
        name = written.ports.entries.pop("name", None)
        if isinstance(name, Scalar) and name.text:
            return name.text
        if name:
            self._note(name.place, f"name: expected text, not {describe(name)}")
        elif written.kind == "state":
            self._note(written.place, "'state' needs a 'name'")
        return written.kind

    def _given(self, written: Written, known: list[str], required: list[str]) -> dict[str, Value]:
        ports: Table = written.ports
        if written.lone and known and not self._takes_children(written.kind):
            return self._given(
                Written(written.kind, written.place, Table(ports.place, {known[0]: written.lone})),
                known,
                required,
            )
        if written.lone:
            found = describe(written.lone)
            self._note(written.lone.place, f"expected ports or a list of children, not {found}")
        unknown = [name for name in ports.entries if name not in known]
        for name in unknown:
            hint = did_you_mean(name, [*known, "name", "child", "children", *MODIFIERS])
            cause = f"unknown port '{name}'{hint}" if hint else unknown_key(name, known, "port")
            self._note(ports.key_places[name], f"{written.kind}: {cause}")
            self.understood &= not spelt(ports.entries[name]).startswith("$")
        for name in required:
            misspelt = any(did_you_mean(other, [name]) for other in unknown)
            if name not in ports.entries and not misspelt:
                self._note(written.place, f"{written.kind}: the port '{name}' is missing")
        return {name: value for name, value in ports.entries.items() if name in known}

    def _takes_children(self, kind: str) -> bool:
        return kind not in self._subtrees and self._library[kind].node.arity[1] > 0

    def _count_children(self, written: Written, fewest: int, most: int) -> None:
        kind, count = written.kind, len(written.children)
        if count and not most:
            self._note(written.children[0].place, f"'{kind}' is a leaf, and takes no children")
        elif not fewest <= count <= most and not written.lone:
            wanted = {fewest: f"{fewest}", UNLIMITED: f"at least {fewest}"}.get(most)
            noun = "child" if fewest == 1 else "children"
            cause = f"'{kind}' takes {wanted or f'{fewest} or {most}'} {noun}, not {count}"
            self._note(written.place, cause)

    def _refuse_output(self, name: str, value: Value) -> None:
        self._note(value.place, f"{name}: an output needs a $key to write, not {describe(value)}")
        self.understood = False

    def _note(self, place: Place, cause: str) -> None:
        self.mistakes.append(place.error(cause))


def _subtree_type(definition: Definition) -> NodeType:
    return NodeType(definition.name, "subtree", Subtree, definition.description)
