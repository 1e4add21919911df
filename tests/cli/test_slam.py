from itertools import islice
from pathlib import Path

import numpy as np
import PIL.Image
import pytest

from benchmarks._tours import generated_tour
from benchmarks._trajectories import errors_from_the_start
from saras.cli.main import main
from saras.navigation.grid import Grid
from saras.navigation.maps import read_map, write_map

SCANS = 80


@pytest.fixture
def truth(tmp_path, monkeypatch):
    """The poses of a drive through a maze, which is recorded in drive.clf."""
    monkeypatch.chdir(tmp_path)
    tour, poses = generated_tour(4, 3, 1), []
    with Path("drive.clf").open("w") as log:
        for count, scan in enumerate(islice(tour.explore(), SCANS)):
            geometry = (0, -np.pi, 2 * np.pi, np.pi / 180, 5.5, 0.01, 0, 360)
            rest = (*tour.odometry, *tour.odometry, 0, 0, 0, 0, 0, 1e9 + count / 5, "host", 0)
            print("ROBOTLASER1", *geometry, *scan.ranges.clip(max=9), 0, *rest, file=log)
            poses.append(tour.robot.pose)
    return np.array(poses)


@pytest.fixture
def slam(capsys, truth):
    def slam(line):
        with pytest.raises(SystemExit) as ending:
            main(["slam", *line.split()])
        return ending.value.code, *capsys.readouterr()

    return slam


@pytest.mark.parametrize("option", ["", "--no-odometry", "--no-loops", "--resolution 0.025"])
def test_it_writes_a_pose_for_each_scan_and_a_map(slam, truth, option):
    status, output, errors = slam(f"drive.clf --poses out/p.txt --map out/m.yaml {option}")
    rows = np.loadtxt("out/p.txt")
    assert (status, f"{SCANS} scans" in output, "(100%)" in errors) == (0, True, True)
    assert rows[:, 0] - 1e9 == pytest.approx(np.arange(SCANS) / 5, abs=1e-5)
    assert errors_from_the_start(rows[:, 1:], truth).max() < 0.02
    grid = read_map("out/m.yaml")
    assert grid.free[tuple(grid.cells_of(rows[:, 1:3]).T)].all()


def test_with_no_output_named_it_writes_all_three_in_a_new_folder(slam):
    Path("drive_slam").mkdir()
    assert slam("drive.clf")[0] == 0
    names = sorted(path.name for path in Path("drive_slam_2").iterdir())
    assert names == ["map.pgm", "map.yaml", "path.png", "poses.txt"]
    with PIL.Image.open("drive_slam_2/path.png") as picture:
        assert picture.width > 500


def test_it_finds_the_robot_on_a_saved_map(slam):
    slam("drive.clf --start 3,-2,70deg --poses mapped.txt --map m.yaml")
    assert slam("drive.clf --on m.yaml --poses found.txt")[0] == 0
    mapped, found = np.loadtxt("mapped.txt"), np.loadtxt("found.txt")
    assert mapped[0, 1:] == pytest.approx([3, -2, np.radians(70)], abs=1e-4)
    assert np.abs(found - mapped)[:, 1:3].max() < 0.04


def test_it_fails_on_the_map_of_another_place(slam):
    write_map(Grid(np.pad(np.full((30, 30), -1.0), 1, constant_values=1)), "box.yaml")
    status, _, errors = slam("drive.clf --on box.yaml --poses p.txt")
    assert (status, "not found on the map" in errors, Path("p.txt").exists()) == (1, True, False)


def test_a_truncated_log_gives_what_it_holds(slam):
    Path("cut.clf").write_text(Path("drive.clf").read_text()[:-300])
    status, _, errors = slam("cut.clf --poses p.txt")
    assert (status, len(np.loadtxt("p.txt"))) == (0, SCANS - 1)
    assert "warning: cut.clf: the log is truncated" in errors


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--poses drive.clf", "already an input"),
        ("--poses .", "is a folder"),
        ("--map m.pgm", "such as m.yaml"),
        ("--plot p.txt", "should end in .png"),
        ("--start 1,2", "expected X,Y,THETA"),
        ("--start 1,2,3cm", "--start: expected an angle"),
        ("--on gone.yaml", "gone.yaml: no such file"),
    ],
)
def test_a_mistake_is_refused_before_the_work(slam, options, message):
    status, _, errors = slam(f"drive.clf {options}")
    assert (status, message in errors, "scans" in errors) == (2, True, False)
