import numpy as np
import pytest

from benchmarks._slam_rows import errors_against_capture
from benchmarks._tours import generated_tour
from benchmarks._trajectories import errors_after_alignment
from saras.drivers.logs.reader import read_log
from saras.geometry import ORIGIN
from saras.navigation.maps import read_map
from saras.navigation.slam.survey import Surveyor


def test_the_way_is_traced_back_from_where_the_robot_was_found():
    tour = generated_tour(4, 3, 1)
    steps = [(scan, tour.odometry, tour.robot.pose) for scan in tour.explore()]
    scans, odometry, truth = zip(*steps, strict=True)
    saved = Surveyor(scans, odometry).map(truth[0]).grid
    survey = Surveyor(scans[100:200], odometry[100:200]).localise(saved)
    assert survey.unplaced == 0
    assert np.abs(np.subtract(survey.poses, truth[100:200]))[:, :2].max() < 0.04


@pytest.mark.parametrize("way", [Surveyor.map, Surveyor.map_as_on_a_mission])
@pytest.mark.parametrize("withheld", [False, True])
def test_a_real_mbot_agrees_with_motion_capture(shared_data, way, withheld):
    path = shared_data / "botlab" / "logs" / "drive_square_no_slam.log"
    log = read_log(path)
    survey = way(Surveyor(log.scans, [None] * len(log.scans) if withheld else log.odometry), ORIGIN)
    errors = errors_against_capture(path, [scan.stamp for scan in log.scans], survey.poses)
    assert survey.unplaced == 0
    assert errors.mean() < 0.025
    assert errors[-1] < 0.02


def test_a_real_mbot_is_found_on_its_own_teams_map(shared_data):
    path = shared_data / "botlab" / "logs" / "sweep_convex_10mx10m_5cm_offcenter.log"
    log = read_log(path)
    survey = Surveyor(log.scans, log.odometry).localise(read_map(path.with_suffix(".map")))
    assert survey.unplaced == 0
    assert survey.guessed  # the arena looks much the same after half a turn
    assert np.abs(survey.poses).max() < 0.06


def test_the_first_laps_of_the_intel_lab_close(shared_data):
    log = read_log(shared_data / "carmen" / "intel_raw_odom.clf")
    survey = Surveyor(log.scans[:200], log.odometry[:200]).map(ORIGIN)
    reference = np.loadtxt(shared_data / "carmen" / "intel_reference.txt")[:200, 1:]
    assert survey.loops > 0
    assert errors_after_alignment(np.array(survey.poses), reference).max() < 0.3
