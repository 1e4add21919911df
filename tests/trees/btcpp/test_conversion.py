from xml.etree import ElementTree

import pytest

from saras import InputError, Status, open_mission
from saras.missions.library import PROVIDED, node_library
from saras.trees.btcpp.exporting import export_xml
from saras.trees.btcpp.importing import import_xml


@pytest.fixture
def convert(tmp_path):
    def convert(body, rest="", encoding="utf-8"):
        if not body.lstrip().startswith(("<?", "<!D", "<root")):
            tree = f'<BehaviorTree ID="Main">{body}</BehaviorTree>'
            body = f'<root BTCPP_format="4" main_tree_to_execute="Main">\n{tree}\n{rest}</root>'
        (tmp_path / "t.xml").write_text(body, encoding=encoding)
        text, notes = import_xml(tmp_path / "t.xml", node_library(), provided=PROVIDED)
        return text, "\n".join(notes)

    return convert


def shape(element):
    return element.tag, element.attrib, [shape(child) for child in element]


def exported(text):
    xml, notes = export_xml(open_mission("m", text=text), PROVIDED)
    return ElementTree.fromstring(xml), "\n".join(notes)


@pytest.mark.parametrize(
    "body",
    [
        '<Timeout msec="250"><Delay delay_msec="{d}"><Sleep msec="1500"/></Delay></Timeout>',
        '<RetryUntilSuccessful num_attempts="-1" name="go: now"><A/></RetryUntilSuccessful>',
        '<Switch2 variable="{v}" case_1="on" case_2="{w}"><A/><A/><A/></Switch2>',
        '<LoopDouble queue="1;2.5" value="{x}" if_empty="FAILURE"><A x="{x}"/></LoopDouble>',
        '<LoopString queue="{names}" value="{x}"><A/></LoopString>',
        '<Precondition if="a==1 &amp;&amp; b" else="SKIPPED"><A/></Precondition>',
        '<Sequence _while="a" _onHalted="b=1"><A _skipIf="!a" _post="c:=\'x\'"/></Sequence>',
        '<Sequence><SetBlackboard value="7" output_key="k"/><UnsetBlackboard key="k"/></Sequence>',
        '<Parallel success_count="1" failure_count="-1"><A/><B/></Parallel>',
        '<A timeout="5 s" a="$x" b="" c="null" d="007" e="[1]" f="a # b" g="{@k}" h="é&#10;"/>',
        '<my_node><ABCNode/><Wait wait_duration="5"/><sequence/></my_node>',
        '<Parallel success_threshold="1"><A/></Parallel>',
    ],
)
def test_xml_comes_back_the_same(convert, body):
    text, notes = convert(body)
    assert "to mend" not in notes
    assert shape(exported(text)[0][0][0]) == shape(ElementTree.fromstring(body))


def test_subtrees_come_back_with_their_ports_and_defaults(convert, trial):
    body = """<Sequence><SubTree ID="Add" n="2" sum="{a}"/><SubTree ID="Add"/>
        <SubTree ID="Add" _autoremap="true"/></Sequence>"""
    rest = """<BehaviorTree ID="Add"><Script code="sum := n + 1"/></BehaviorTree>
        <TreeNodesModel><SubTree ID="Add"><input_port name="n" default="10"/></SubTree>
        </TreeNodesModel>"""
    text, _ = convert(body, rest)
    again = [shape(section) for section in exported(text)[0]]
    assert again[0][2] == [shape(ElementTree.fromstring(body))]
    assert again[1:] == [shape(section) for section in ElementTree.fromstring(f"<x>{rest}</x>")]
    run = trial(text)
    run.run()
    assert (run["a"], run["sum"]) == (3, 11)


def test_what_is_not_carried_is_named(convert):
    rest = '<include ros_pkg="nav" path="x.xml"/><Extra/>'
    text, notes = convert('<!-- why --><A _description="hello" child="c" p="{a-b}">hi</A>', rest)
    for named in ("_description", "'child'", "'a-b' is renamed", "text inside", "x.xml", "<Extra>"):
        assert named in notes
    assert "# why" in text and "# _description: hello" in text


def test_included_files_are_copied_in(convert, tmp_path, trial):
    (tmp_path / "other.xml").write_text(
        '<root BTCPP_format="4"><include path="t.xml"/>'
        '<BehaviorTree ID="wait"><AlwaysSuccess/></BehaviorTree></root>'
    )
    text, notes = convert('<SubTree ID="wait"/>', '<include path="other.xml"/>')
    assert "copied in" in notes and "this is 'wait_tree'" in notes
    assert trial(text).run() is Status.SUCCESS


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_xml_as_lax_as_behaviortree_cpp_allows(convert, encoding):
    xml = f"""
        <?xml version="1.0" encoding="{encoding}"?><!-- a -- b -->
        <root><BehaviorTree><SequenceStar name="é"><Condition ID="Ok"/>
        <ScriptCondition code="1 < 2 && true"/></SequenceStar></BehaviorTree></root>"""
    text, notes = convert(xml, encoding=encoding)
    root = open_mission("m", text=text).plan.children[0]
    assert (root.name, root.type.name) == ("é", "sequence_with_memory")
    assert root.children[0].type.category == "condition"
    assert "format 3" in notes and "# a -- b" in text


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        ("<A>", r"t.xml:2:\d+: not valid XML: mismatched tag"),
        ("<A/><B/>", "takes 1 node, not 2"),
        ("<SubTree/>", "needs the attribute 'ID'"),
        ("<root/>", "has no <BehaviorTree>"),
        (
            '<root main_tree_to_execute="Man"><BehaviorTree ID="Main"><A/></BehaviorTree></root>',
            "Main",
        ),
        ('<!DOCTYPE r [<!ENTITY a "aaaa">]><root>&a;</root>', "entities are not allowed"),
        ("<A>" * 99 + "</A>" * 99, "limit of 64 levels"),
    ],
)
def test_bad_xml(convert, xml, message):
    with pytest.raises(InputError, match=message):
        convert(xml)


def test_a_mistake_in_the_tree_itself_is_passed_on(convert):
    assert "to mend: unknown node 'Missing'" in convert('<SubTree ID="Missing"/>')[1]


def test_export_writes_modifiers_units_and_expressions_out():
    root, notes = exported("""
        params: {t: 2 s}
        tree:
          go_to: {goal: [1, 50 cm], timeout: $t, retry: 2, while: not $t > 1 min or len($home) > 0}
    """)
    assert [(node.tag, node.attrib) for node in root[0].iter()][2:] == [
        ("Script", {"code": "t := 2.0"}),
        ("ReactiveSequence", {"name": "while"}),
        ("ScriptCondition", {"code": "not $t > 1 min or len($home) > 0"}),
        ("RetryUntilSuccessful", {"num_attempts": "2"}),
        ("Sequence", {}),
        ("Script", {"code": "_value_1 := t * 1000"}),
        ("Timeout", {"msec": "{_value_1}"}),
        ("GoTo", {"goal": "1.0;0.5;0.0"}),
    ]
    assert "scripts have no 'len'" in notes and "GoTo" in notes
    assert root.find("TreeNodesModel/Action[@ID='GoTo']/input_port[@name='goal']") is not None


def test_behaviortree_cpp_runs_what_is_exported(trial):
    btcpp = pytest.importorskip("behaviortreepy")
    text = """
        params: {laps: 3, total: 0.0, pause: 1 ms}
        tree:
          repeat:
            times: $laps
            child: {loop: {over: [10 cm, 1], item: $step, child: {add: {amount: $step * 2}}}}
        subtrees:
          add:
            params: {amount: null}
            tree: {script: {code: $/total += $amount, while: not amount > 3 or false}}
    """
    board, run = btcpp.Blackboard.create(), trial(text)
    xml, notes = export_xml(run.tree.mission)
    tree = btcpp.BehaviorTreeFactory().create_tree_from_text(xml, board)
    assert (tree.tick_while_running().name, notes) == (run.run().name, [])
    assert board.get_double("total") == pytest.approx(run["total"]) == 6.6


@pytest.mark.parametrize("name", ["rescue", "explore", "laps"])
def test_a_shipped_mission_does_the_same_after_a_round_trip(convert, trial, name):
    mission = open_mission(name)
    text, notes = convert(export_xml(mission, PROVIDED)[0])
    assert "to mend" not in notes
    runs = [trial(one, others="running success") for one in (mission, text)]
    for run in runs:
        run.tick(60)
    ours = {plan.type.name for plan in mission.plan.walk() if plan.type.needs}
    leaves = [[event[:4] for event in run.trace if event.kind in ours] for run in runs]
    assert runs[0].states == runs[1].states
    assert leaves[0] == leaves[1]


def test_an_exported_switch_is_given_the_default_that_it_must_have():
    root, _ = exported("tree: {switch: {variable: 1, cases: [1, 2], children: [wait: 1, wait: 2]}}")
    assert [child.tag for child in root.find(".//Switch2")] == ["Sleep", "Sleep", "AlwaysFailure"]
