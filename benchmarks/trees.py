"""What a tick costs beside py_trees and BehaviorTree.CPP, how it grows, and how long a check takes.

Each tree is a sequence of sequences of nine leaves, and each leaf reads a key and writes the next.
"""

import json
import resource
import subprocess
import sys
import time
from collections.abc import Callable

import behaviortreepy
import py_trees
from py_trees.ports import BehaviourWithPorts, PortInformation

from benchmarks.support import print_table
from saras import Action, Input, ManualClock, Output, Status, Tree, open_mission

LEAVES_A_GROUP = 9
ROUNDS = 15
Tick = Callable[[], object]


class AddOne(Action):
    number: Input[int]
    result: Output[int]

    def step(self) -> Status:
        self.result = self.number + 1
        return Status.SUCCESS


class TheirAddOne(BehaviourWithPorts):
    INPUT_PORTS = {"number": PortInformation(data_type=int)}  # noqa: RUF012
    OUTPUT_PORTS = {"result": PortInformation(data_type=int)}  # noqa: RUF012

    def update(self) -> Status:
        self._set_output("result", self.get_input("number") + 1)
        return Status.SUCCESS


def groups(nodes: int) -> list[range]:
    """The numbers of the leaves under each inner sequence."""
    leaves = nodes - 1 - nodes // (LEAVES_A_GROUP + 1)
    starts = range(0, leaves, LEAVES_A_GROUP)
    return [range(start, min(start + LEAVES_A_GROUP, leaves)) for start in starts]


def with_saras(nodes: int) -> Tick:
    def leaf(n: int) -> object:
        return {"add_one": {"number": f"$k{n}", "result": f"$k{n + 1}"}}

    root = {"sequence": [{"sequence": [leaf(n) for n in group]} for group in groups(nodes)]}
    text = json.dumps({"params": {"k0": 0}, "tree": root}, indent=1)
    tree = Tree(open_mission("chain", [AddOne], text=text), [], ManualClock())
    tree.tick()
    last = groups(nodes)[-1].stop
    assert (len(tree.nodes) - 1, tree.blackboard[f"k{last}"]) == (nodes, last)
    return tree.tick


def with_py_trees(nodes: int) -> Tick:
    def leaf(n: int) -> TheirAddOne:
        behaviour = TheirAddOne(f"leaf{n}")
        behaviour.setup_ports({"number": f"/k{n}", "result": f"/k{n + 1}"})
        return behaviour

    def sequence(children: list[py_trees.behaviour.Behaviour]) -> py_trees.behaviour.Behaviour:
        return py_trees.composites.Sequence("sequence", memory=True, children=children)

    root = sequence([sequence([leaf(n) for n in group]) for group in groups(nodes)])
    py_trees.blackboard.Blackboard.set("/k0", 0)
    root.tick_once()
    last = groups(nodes)[-1].stop
    assert py_trees.blackboard.Blackboard.get(f"/k{last}") == last
    return root.tick_once


def with_behaviortree_cpp(nodes: int) -> Tick:
    """Its Python leaves have no ports, so they use its blackboard directly."""
    factory, board = behaviortreepy.BehaviorTreeFactory(), behaviortreepy.Blackboard.create()

    def register(n: int) -> str:
        source, target = f"k{n}", f"k{n + 1}"

        def add_one(_: object) -> object:
            board.set_int(target, board.get_int(source) + 1)
            return behaviortreepy.NodeStatus.SUCCESS

        factory.register_simple_action(f"Leaf{n}", add_one)
        return f"<Leaf{n}/>"

    body = "".join(f"<Sequence>{''.join(map(register, one))}</Sequence>" for one in groups(nodes))
    xml = f'<BehaviorTree ID="chain"><Sequence>{body}</Sequence></BehaviorTree>'
    board.set_int("k0", 0)
    tree = factory.create_tree_from_text(f'<root BTCPP_format="4">{xml}</root>', board)
    tree.tick_once()
    last = groups(nodes)[-1].stop
    assert board.get_int(f"k{last}") == last
    return tree.tick_once


def milliseconds(ticks: dict[tuple[str, int], Tick]) -> dict[tuple[str, int], float]:
    """The best of several rounds, taken in turn so that all meet the same machine."""
    best = dict.fromkeys(ticks, float("inf"))
    for _ in range(ROUNDS):
        for (name, nodes), tick in ticks.items():
            tick()  # or the others' turn would leave this tree out of the cache
            repeats, start = 5000 // nodes, time.process_time()
            for _ in range(repeats):
                tick()
            best[name, nodes] = min(best[name, nodes], (time.process_time() - start) / repeats)
    return {key: seconds * 1000 for key, seconds in best.items()}


def check_seconds(name: str) -> float:
    """The least CPU time of a whole `saras check`, from the start of its process."""

    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    def once() -> float:
        before = used()
        subprocess.run(
            [sys.executable, "-m", "saras", "check", name], check=True, capture_output=True
        )
        return used() - before

    return min(once() for _ in range(3))


def main() -> None:
    makers = {
        "Saras": with_saras,
        "py_trees, with its ports": with_py_trees,
        "BehaviorTree.CPP, with Python leaves": with_behaviortree_cpp,
    }
    cost = milliseconds({(name, n): make(n) for name, make in makers.items() for n in (100, 1000)})
    peer = cost["py_trees, with its ports", 100]
    print_table(
        ["tick", "100 nodes (ms)", "against py_trees", "1,000 nodes (ms)", "growth"],
        (
            (name, f"{small:.2f}", f"{small / peer:.2f}", f"{large:.2f}", f"{large / small:.1f}")
            for name, small, large in ((name, cost[name, 100], cost[name, 1000]) for name in makers)
        ),
    )
    print()
    files = {"the rescue": "rescue", "a world": "long_way", "a robot": "default"}
    print_table(
        ["saras check", "CPU time (s)"],
        ((what, f"{check_seconds(name):.2f}") for what, name in files.items()),
    )


if __name__ == "__main__":
    main()
