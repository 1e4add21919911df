"""No mission, XML file or expression, however wrong, yields a traceback."""

import contextlib
import json
from xml.sax.saxutils import quoteattr

from hypothesis import given, settings
from hypothesis import strategies as st

from saras import InputError, ManualClock, Tree
from saras.capabilities.wheels import Wheels
from saras.trees import drawing
from saras.trees.btcpp.exporting import export_xml
from saras.trees.btcpp.importing import import_xml
from saras.trees.evaluation import evaluate
from saras.trees.expressions import parse_expression
from saras.trees.library import Library
from saras.trees.mission import load_mission
from saras.trees.modifiers import MODIFIERS
from saras.trees.ports import NoValue
from tests.trees import sample_leaves

words = str.split
LIBRARY = Library([sample_leaves])
KINDS = [name for name in LIBRARY if name != "fragile"]
PIECES = words("""
    n $n $/n @n x.y 1 0 -1 2.5 1e999 0x 3cm 'a' " ( ) [ ] , ; : ? . .. + - * / % = := += == < in
    and not ! ~ & has( len( min( round( null true $ é ٣
""")
VALUES = [
    *(None, True, 0, 1, -1, 2, 10**30, 0.5, "", "x", "2 s", "1 cm", "success", "$n", "$m", "$"),
    *("$n + 1", "n > 0", "m := n", "1 / 0", "$n.x", [], [1, 2], ["$n"], [[1]], {}, {"x": "$n"}),
]
TAGS = words("""
    Sequence Fallback Parallel Repeat Timeout Sleep Switch2 LoopInt Script SetBlackboard SubTree
    Action Precondition Typed Spin Wait sequence x.y-z Scripted Finish
""")
ATTRIBUTES = words("""
    name ID msec num_cycles code value output_key queue variable case_1 case_x cases if else
    goal _while _autoremap _uid child timeout a-b
""")
TEXTS = ["", "1", "a", "b", "{n}", "{=}", "{@n}", "{a b}", "{ }", "$n", "1;2", "n:=1", "json:[{}]"]
TEXTS += ["json:[", "null", "- #\n", "\x85\xa0😀", "<<"]


def load_and_use(text):
    try:
        mission = load_mission("fuzz.yaml", LIBRARY, text=text)
        export_xml(mission)
        drawing.as_text(mission.plan)
        tree = Tree(mission, [Wheels()], ManualClock())
    except InputError as error:
        assert str(error).startswith("fuzz.yaml")
        return
    with tree:
        for _ in range(3):
            tree.tick()


def random_node(random, depth):
    """Mostly well formed, so that the mistakes lie deep."""
    kind = LIBRARY[random.choice(KINDS)]
    if random.random() < 0.1:
        return random.choice([*VALUES, "s", {"s": {"n": random.choice(VALUES)}}])
    names = [name for name, port in kind.ports.items() if port.required or random.random() < 0.2]
    names += [random.choice([*MODIFIERS, "name", "child"])] * (random.random() < 0.2)
    body = {name: random.choice(VALUES if random.random() < 0.5 else ["$n", 1]) for name in names}
    if depth and kind.node.arity[0]:
        body["children"] = [random_node(random, depth - 1) for _ in range(kind.node.arity[0])]
    return {kind.name: body}


def random_element(random, depth):
    tag, names = random.choice(TAGS), random.sample(ATTRIBUTES, random.choice([0, 1, 1, 2, 3]))
    attributes = "".join(f" {name}={quoteattr(random.choice(TEXTS))}" for name in names)
    children = [random_element(random, depth - 1) for _ in range(random.randint(0, depth))]
    return f"<{tag}{attributes}>{''.join(children)}</{tag}>"


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map(" ".join) | st.text(max_size=20))
def test_any_expression(text):
    try:
        term = parse_expression(text)
    except ValueError as error:
        assert str(error)
    else:
        with contextlib.suppress(NoValue):
            evaluate(term, {"n": 2, "x": {"y": [1]}})


@settings(max_examples=400)
@given(st.randoms(use_true_random=True))
def test_any_tree(random):
    document = {"params": {"n": random.choice(VALUES)}, "tree": random_node(random, 2)}
    if random.random() < 0.3:
        document["subtrees"] = {"s": {"params": {"n": 1}, "tree": random_node(random, 1)}}
    if random.random() < 0.1:
        key = random.choice(["include", "nodes", "subtrees", "outputs", "name", "world", "format"])
        document[key] = random.choice(VALUES)
    load_and_use(json.dumps(document))


@settings(max_examples=200)
@given(st.text("tre:wai-[]{}&*!|>'\"#,? \n\t1$<%", max_size=30), st.booleans())
def test_any_yaml(text, under_tree):
    load_and_use("tree: " * under_tree + text)


@settings(max_examples=300)
@given(random=st.randoms(use_true_random=True))
def test_any_xml(tmp_path_factory, random):
    trees = "".join(
        f'<BehaviorTree ID="{name}">{random_element(random, 2)}</BehaviorTree>'
        for name in "ab"[: random.randint(1, 2)]
    )
    xml, cut = f'<root BTCPP_format="4">{trees}</root>', random.randrange(300)
    path = tmp_path_factory.getbasetemp() / "fuzz.xml"
    path.write_text(xml if random.random() < 0.8 else xml[:cut] + xml[cut + 2 :], encoding="utf-8")
    try:
        text, notes = import_xml(path, LIBRARY)
    except InputError as error:
        assert error.line
    else:
        assert not [note for note in notes if "YAML" in note]
        load_and_use(text)
