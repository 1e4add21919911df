"""Random trees, ticked here and in the real BehaviorTree.CPP, must do exactly the same."""

import json
import random
from collections import Counter
from xml.sax.saxutils import quoteattr

import pytest

from saras import Action, Input, ManualClock, Status, Tree
from saras.trees import mission as mission_module
from saras.trees.library import Library, snake_case
from saras.trees.mission import load_mission
from saras.trees.structure import structural_mistakes

btcpp = pytest.importorskip("behaviortreepy")

TREES, TICKS = 2000, 14
CONTROLS = [
    *("Sequence", "Fallback", "ReactiveSequence", "ReactiveFallback", "SequenceWithMemory"),
    *("AsyncSequence", "AsyncFallback", "Parallel", "ParallelAll", "IfThenElse", "WhileDoElse"),
    "Switch2",
]
DECORATORS = [
    *("Inverter", "ForceSuccess", "ForceFailure", "RunOnce", "Repeat", "RetryUntilSuccessful"),
    *("KeepRunningUntilFailure", "Precondition", "LoopInt", "SubTree"),
]
SET_N = '<root BTCPP_format="4"><BehaviorTree ID="n"><Script code="n := 0"/></BehaviorTree></root>'
TESTS = ["n < 2", "n == 1", "n > 0 && n != 2", "!(n == 0)"]
CHANGES = ["n := n == 2 ? 0 : n + 1", "n := 0", "n := 2 - n"]
SCRIPTS = {
    "_failureIf": "failure_if",
    "_successIf": "success_if",
    "_skipIf": "skip_if",
    "_while": "only_while",
    "_onSuccess": "on_success",
    "_onFailure": "on_failure",
    "_onHalted": "on_halted",
    "_post": "post",
}


def in_sequence(xml, node):
    return f"<Sequence>{xml}</Sequence>", {"sequence": [node]}


class RandomTree:
    """One tree, written both as XML and as YAML."""

    def __init__(self, seed):
        self.random, self.leaves, self.subtrees = random.Random(seed), 0, {}
        xml, node = in_sequence(*self.node(self.random.randint(2, 4)))
        trees = [("main", xml), *((name, both[0]) for name, both in self.subtrees.items())]
        self.xml = '<root BTCPP_format="4" main_tree_to_execute="main">{}</root>'.format(
            "".join(f'<BehaviorTree ID="{name}">{body}</BehaviorTree>' for name, body in trees)
        )
        subtrees = {name: both[1] for name, both in self.subtrees.items()}
        self.yaml = json.dumps({"params": {"n": 0}, "tree": node, "subtrees": subtrees})

    def node(self, depth, may_skip=True, instant=False):
        choose = self.random.choice
        if depth == 0 or self.random.random() < 0.15:
            tag, count = (
                choose(["Probe"] * (0 if instant else 5) + ["Script", "ScriptCondition"]),
                0,
            )
        elif self.random.random() < 0.6:
            tag = choose(CONTROLS)
            count = {"Switch2": 3, "IfThenElse": choose([2, 3]), "WhileDoElse": choose([2, 3])}
            count = count.get(tag, self.random.randint(1, 4))
        else:
            tag, count = choose(DECORATORS), 1
        # The shapes in which we differ on purpose are avoided: see docs/behaviortree-cpp.md.
        if tag in ("IfThenElse", "WhileDoElse"):
            children = [in_sequence(*self.node(0, may_skip=False))]
        else:
            children = [self.node(0, instant=True)] if tag == "Precondition" else []
        children += [self.node(depth - 1) for _ in range(count - len(children))]
        if tag == "ReactiveSequence":  # BehaviorTree.CPP refuses two bare children of this kind
            children = [in_sequence(*c) if c[0].startswith("<Async") else c for c in children]
        attributes, ports = self.ports(tag, count)
        kind = snake_case(tag)
        if tag == "SubTree":
            kind = attributes["ID"] = f"subtree{len(self.subtrees)}"
            self.subtrees[kind] = children.pop()
        if may_skip and self.random.random() < 0.15:
            attribute, port = choose(
                [s for s in SCRIPTS.items() if s[0] != "_onHalted" or not count]
            )
            script = choose(TESTS if port.endswith(("if", "while")) else CHANGES)
            attributes[attribute] = ports[port] = script
        if children:
            ports["children"] = [node for _, node in children]
        written = "".join(f" {name}={quoteattr(str(value))}" for name, value in attributes.items())
        return f"<{tag}{written}>{''.join(xml for xml, _ in children)}</{tag}>", {kind: ports}

    def ports(self, tag, children):
        """The attributes in XML, and the ports in YAML."""
        choose = self.random.choice
        count, threshold = choose([-1, 0, 1, 2, 3]), lambda: choose([-1, *range(1, children + 1)])
        if tag == "Probe":
            self.leaves += 1
            return {"name": f"p{self.leaves}"}, {"label": f"p{self.leaves}"}
        items = [1, 2, 3][: choose([1, 2, 3])]
        different = {
            "Repeat": ({"num_cycles": count}, {"times": count}),
            "RetryUntilSuccessful": ({"num_attempts": count}, {"attempts": count}),
            "SubTree": ({"_autoremap": "true"}, {"autoremap": True}),
            "RunOnce": ({"then_skip": str(count > 0).lower()}, {"then_skip": count > 0}),
            "Switch2": (
                {"variable": "{n}", "case_1": 1, "case_2": 2},
                {"variable": "$n", "cases": [1, 2]},
            ),
            "LoopInt": (
                {"queue": ";".join(map(str, items)), "value": "{item}"},
                {"over": items, "item": "$item"},
            ),
        }
        if tag == "Precondition":
            test, otherwise = choose(TESTS), choose(["success", "failure", "skipped"])
            return {"if": test, "else": otherwise.upper()}, {"if": test, "else": otherwise}
        same = {
            "Parallel": {"success_count": threshold(), "failure_count": threshold()},
            "ParallelAll": {"max_failures": threshold()},
            "Script": {"code": choose(CHANGES)},
            "ScriptCondition": {"code": choose(TESTS)},
        }.get(tag, {})
        return different.get(tag, (same, dict(same)))


class Player:
    """Answers for every leaf, and writes down each call."""

    def __init__(self, seed):
        self.random, self.trace = random.Random(seed), []

    def answer(self, leaf, call):
        status = self.random.choice(["SUCCESS", "SUCCESS", "FAILURE", "RUNNING", "RUNNING"])
        self.trace.append((leaf, call, status))
        return status

    def play(self, tick, halt, n):
        for _ in range(TICKS):
            self.trace.append(("tree", tick(), n()))
            if self.random.random() < 0.1:
                halt()


class Probe(Action):
    label: Input[str]
    player = None

    def start(self):
        self.call = "start"

    def step(self):
        call, self.call = self.call, "step"
        return Status[self.player.answer(self.label, call)]

    def halt(self):
        self.player.trace.append((self.label, "halt", ""))


def their_trace(tree, seed):
    player, factory = Player(seed), btcpp.BehaviorTreeFactory()
    factory.register_simple_stateful_action(
        "Probe",
        lambda node: getattr(btcpp.NodeStatus, player.answer(node.name(), "start")),
        lambda node: getattr(btcpp.NodeStatus, player.answer(node.name(), "step")),
        lambda node: player.trace.append((node.name(), "halt", "")),
    )
    board = btcpp.Blackboard.create()
    factory.create_tree_from_text(SET_N, board).tick_once()  # so that n has no fixed type
    built = factory.create_tree_from_text(tree.xml, board)

    def tick():  # a mission in which everything was skipped has succeeded
        return built.tick_exactly_once().name.replace("SKIPPED", "SUCCESS")

    player.play(tick, built.root_node().halt_node, lambda: board.get_int("n"))
    trace = list(player.trace)
    built.halt_tree()
    return trace


def our_trace(tree, seed, library):
    Probe.player = player = Player(seed)
    with Tree(load_mission("random", library, text=tree.yaml), [], ManualClock()) as built:
        player.play(lambda: built.tick().name, built.halt, lambda: built.blackboard["n"])
        ticked = {node.place for node in built.nodes if node.status is not Status.INVALID}
        return list(player.trace), {(place.line, place.column) for place in ticked}


def test_random_trees_tick_halt_and_end_as_in_behaviortree_cpp(monkeypatch):
    unreachable = []  # random trees have such nodes: let them run, and see that they never do
    monkeypatch.setattr(
        mission_module,
        "structural_mistakes",
        lambda *plan: unreachable.extend(structural_mistakes(*plan)) or [],
    )
    library, calls = Library(), Counter()
    library.add(Probe)
    for seed in range(TREES):
        tree = RandomTree(seed)
        unreachable.clear()
        trace, ticked = our_trace(tree, seed, library)
        assert trace == their_trace(tree, seed), f"seed {seed}: {tree.xml}"
        assert not ticked & {(mistake.line, mistake.column) for mistake in unreachable}
        calls.update(call for _, call, _ in trace)
    assert min(calls["start"], calls["step"], calls["halt"]) > TREES / 2
