"""Nav2's own trees go to YAML and back unchanged, and tick."""

from xml.etree import ElementTree

import pytest

from saras import InputError, Status, open_mission
from saras.missions.library import PROVIDED, node_library
from saras.testing import Trial
from saras.trees.btcpp.exporting import export_xml
from saras.trees.btcpp.importing import import_xml

TREES = [
    "follow_point",
    "navigate_through_poses_w_replanning_and_recovery",
    "navigate_to_pose_w_replanning_and_recovery",
    "navigate_to_pose_w_replanning_goal_patience_and_recovery",
    "navigate_w_replanning_distance",
    "navigate_w_replanning_only_if_path_becomes_invalid",
    "navigate_w_replanning_time",
    "odometry_calibration",
]


def imported(shared_data, name, with_model=True):
    path = shared_data / "nav2_trees" / f"{name}.xml"
    models = [path.with_name("nav2_tree_nodes.xml")] * with_model
    text, notes = import_xml(path, node_library(), models, PROVIDED)
    assert not [note for note in notes if "to mend" in note or "carried" in note]
    return path, open_mission(name, text=text)


def shape(element):
    return element.tag, element.attrib, [shape(child) for child in element]


@pytest.mark.parametrize("with_model", [True, False])
@pytest.mark.parametrize("name", TREES)
def test_round_trip(shared_data, name, with_model):
    path, mission = imported(shared_data, name, with_model)
    xml, notes = export_xml(mission, PROVIDED)
    assert shape(ElementTree.fromstring(xml)) == shape(ElementTree.parse(path).getroot())
    assert notes == []


@pytest.mark.parametrize("name", TREES)
def test_it_ticks_with_mocked_leaves(shared_data, trial, name):
    _, mission = imported(shared_data, name)
    run = trial(mission, others="success", values=dict.fromkeys(mission.definition.params, "goal"))
    if name == "follow_point":  # which never ends
        assert run.tick(30) is Status.RUNNING
        assert run.events("compute_path_to_pose") == ["success"] * 3
    else:
        assert run.run() is Status.SUCCESS


def test_recoveries_take_turns_as_in_nav2(shared_data, trial):
    _, mission = imported(shared_data, "navigate_to_pose_w_replanning_and_recovery")
    failing = {"follow_path": "failure", "goal_updated": "failure"}
    run = trial(mission, replace=failing, others="success", values={"goal": "somewhere"})
    assert run.run() is Status.FAILURE
    run.assert_order("ClearingActions", "follow_path", "spin", "follow_path", "Wait", "back_up")


def test_it_does_not_run_without_its_leaves(shared_data):
    _, mission = imported(shared_data, "odometry_calibration")
    with pytest.raises(InputError, match="'spin' is only declared: give a --plugin"):
        Trial(mission)
