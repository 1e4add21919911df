import math

import numpy as np
import pytest

from saras import ManualClock, Status
from saras.capabilities.output_files import OutputFiles
from saras.files import InputError
from saras.geometry import ORIGIN, Pose
from saras.navigation.grid import Grid
from saras.navigation.maps import read_map
from saras.navigation.motion import Limits
from saras.navigation.navigator import Navigator
from saras.testing import mock

GRID = Grid(np.array([[2, -2], [0, -2]], np.float32), 0.05, Pose(1.0, 2.0))
NAVIGATOR = mock("Navigator", **{"localiser.grid": GRID})


@pytest.mark.parametrize("taken", ["map.yaml", "map.pgm"])
def test_save_map_overwrites_neither_of_its_files(leaf_trial, tmp_path, taken):
    (tmp_path / taken).write_text("mine")
    trial = leaf_trial("save_map", NAVIGATOR, OutputFiles(), file=str(tmp_path / "map.yaml"))
    assert trial.tick() is Status.SUCCESS
    assert {file.name for file in tmp_path.iterdir()} == {taken, "map-2.yaml", "map-2.pgm"}
    assert (tmp_path / taken).read_text() == "mine"
    assert np.array_equal(np.sign(read_map(trial["saved"]).log_odds), np.sign(GRID.log_odds))


def test_files_that_are_not_kept_go_elsewhere_and_then_vanish(leaf_trial, tmp_path):
    files = OutputFiles(keep=False)
    leaf_trial("save_map", NAVIGATOR, files, file=str(tmp_path / "map.yaml")).tick()
    assert read_map(files.claimed[0]).origin == GRID.origin
    files.close()
    assert not files.claimed[0].exists()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "cause"),
    [("map.png", "name the map's YAML"), ("", "is a folder"), ("file/map.yaml", "cannot be")],
)
def test_a_bad_name_is_bad_input_at_first_and_a_failure_later(leaf_trial, tmp_path, name, cause):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=cause):
        leaf_trial("check_map_file", OutputFiles(), file=str(tmp_path / name)).tick()
    trial = leaf_trial("save_map", NAVIGATOR, OutputFiles(), file=str(tmp_path / name))
    trial.tick()
    trial.assert_outcome("failure", cause)


def test_check_map_file_leaves_nothing_behind(leaf_trial, tmp_path):
    trial = leaf_trial("check_map_file", OutputFiles(), file=str(tmp_path / "map.yaml"))
    assert trial.tick() is Status.SUCCESS
    assert not list(tmp_path.iterdir())


def test_offset_pose_works_in_the_frame_of_the_first(leaf_trial):
    trial = leaf_trial("offset_pose", **{"from": Pose(1, 2, math.pi / 2), "by": Pose(1, 0.5, 0.1)})
    trial.tick()
    assert trial["pose"] == pytest.approx((0.5, 3, math.pi / 2 + 0.1))


def test_go_straight_to_keeps_to_a_slanting_line(leaf_trial):
    localiser = mock("Localiser", pose=ORIGIN._replace(theta=0.4), lost=False)
    navigator = Navigator(localiser, Limits(0.1, 0.25, 1.5, 0.5, 4.0), ManualClock())
    trial = leaf_trial("go_straight_to", navigator, goal=Pose(1.0, 0.4))
    while trial.tick() is Status.RUNNING:
        localiser.pose @= trial.commands[-1].arguments[0].travel(0.1)
        assert localiser.pose.y == pytest.approx(0.4 * localiser.pose.x, abs=0.005)
    assert localiser.pose.distance_to(Pose(1.0, 0.4)) < 0.012
