import json
import math
import re

import numpy as np
import PIL.Image
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks._camera_bench import Bench
from saras.cli.main import main
from saras.drivers.robot import CameraSpec, Robot
from saras.drivers.tag_camera import blind_tags
from saras.files import InputError
from saras.geometry import Mount
from saras.missions.robot_file import load_robot
from saras.perception.locating import locate
from saras.perception.sightings_file import calibrate_from

LENS = """\
image_width: {}
image_height: {}
camera_matrix: {{data: [530.5, 0, 319.5, 0, 530.5, 239.5, 0, 0, 1]}}
distortion_coefficients: {{data: [0, 0, 0, 0, 0]}}
"""
CORNERS = "sightings:\n- {blind: [0.5, 0, 9 deg], corners: {2: [[1, 9], [9, 9], [9, 1], [1, 1]]}}\n"


@pytest.fixture
def saras(capsys, tmp_path, monkeypatch):
    """Run a command in a folder that holds a picture and two calibrations."""
    monkeypatch.chdir(tmp_path)
    PIL.Image.fromarray(Bench("rendered").view().image).save("cube.pgm")
    (tmp_path / "lens.yaml").write_text(LENS.format(640, 480))
    (tmp_path / "large.yaml").write_text(LENS.format(1280, 960))

    def saras(line):
        with pytest.raises(SystemExit) as ending:
            main(line.split())
        return ending.value.code, *capsys.readouterr()

    return saras


def test_detect_prints_and_draws_tags_and_poses(saras):
    status, out, _ = saras("detect cube.pgm --camera-info lens.yaml --draw marked")
    assert status == 0
    assert "tagStandard41h12 id 2" in out
    assert float(re.search(r" z (\S+) m", out)[1]) == pytest.approx(0.895, abs=0.01)
    assert (np.asarray(PIL.Image.open("marked/cube_tags.png")) == (255, 0, 0)).all(axis=2).any()


def test_detect_reports_the_good_pictures_beside_a_missing_one(saras):
    status, out, err = saras("detect gone.png cube.pgm --json")
    assert (status, err) == (2, "gone.png: no such image\n")
    assert [(tag["id"], tag["pose"]) for tag in json.loads(out)[0]["tags"]] == [(2, None)]


@pytest.mark.parametrize("lens", ["--camera-info askew.yaml", "--intrinsics 530,530,160,239.5"])
def test_a_principal_point_far_off_centre_gets_one_warning(saras, tmp_path, lens):
    (tmp_path / "askew.yaml").write_text(LENS.format(640, 480).replace("319.5", "160"))
    status, _, err = saras(f"detect cube.pgm cube.pgm {lens}")
    assert status == 0
    assert len(re.findall(r"warning: .*\(160, 240\) is far from the centre of a 640x480", err)) == 1


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("detect cube.pgm --camera-info large.yaml", "another resolution, 1280x960"),
        ("detect cube.pgm --camera-info cube.pgm", "cube.pgm"),
        ("detect cube.pgm --family aruco", "no tag family 'aruco'"),
        ("detect cube.pgm --size 5s", "--size: expected a length"),
        ("detect cube.pgm --intrinsics 1,2,3", "four numbers"),
        ("detect cube.png --draw cube.png", "is the picture being read"),
        ("tags --size 8cm", "prints 144.0 mm wide, and does not fit a 110 mm cube"),
        ("tags --cube 0.25", "does not fit on a4"),
        ("tags --family 16h5 --blind 7", "has no id 30"),
        ("tags -o tags.doc", ".pdf, .svg or .png"),
        ("calibrate lens.yaml", "lens.yaml:1:1: "),
        ("calibrate lens.yaml", "the lens is taken to be perfect: 640x480, 62.2 degrees"),
        ("calibrate lens.yaml -o large.yaml", "exists already"),
    ],
)
def test_bad_input_gets_a_message(saras, line, message):
    status, _, err = saras(line)
    assert status == 2
    assert message in err


def test_printed_tags_have_their_true_size(saras, tmp_path):
    assert saras("tags --blind 1 --size 30mm --cube 60mm -o page.png")[0] == 0
    with PIL.Image.open("page.png") as printed:
        dots_per_metre = printed.info["dpi"][0] / 0.0254 / 4
        printed.convert("L").reduce(4).save("scan.pgm")
    (page,) = json.loads(saras("detect scan.pgm --family 41h12 --json")[1])
    assert [tag["id"] for tag in page["tags"]] == [4, 5, 6, 7]
    for tag in page["tags"]:
        sides = np.diff(tag["corners"], axis=0) / dots_per_metre
        assert sides == pytest.approx(np.array([[0.03, 0], [0, -0.03], [-0.03, 0]]), abs=1e-4)

    assert saras("tags --robot eight_tags")[0] == 0
    boxes = re.findall(rb"MediaBox \[ 0 0 (\S+) (\S+) \]", (tmp_path / "tags.pdf").read_bytes())
    assert np.array(boxes, float) / 72 * 25.4 == pytest.approx(np.array([[210, 297]] * 4))


def test_calibrating_from_pictures_gives_a_robot_file_that_measures_truly(saras, tmp_path):
    true = Mount(0.07, 0.015, 0.155, 0.02, 0.06, -0.05)
    bench, lines = Bench("rendered", robot=Robot(camera=CameraSpec(mount=true))), ["sightings:"]
    for number in range(16):
        bench.place(0.4 + 0.2 * (number % 3), bench.rng.uniform(-0.25, 0.2), number * math.pi / 8)
        PIL.Image.fromarray(bench.view().image).save(f"{number}.pgm")
        x, y, theta = bench.blind.pose
        lines.append(f"- {{image: {number}.pgm, blind: [{x + 0.1 * (number == 4)}, {y}, {theta}]}}")
    (tmp_path / "seen.yaml").write_text("\n".join(lines))

    status, _, err = saras("calibrate seen.yaml --camera-info lens.yaml -o mine.yaml")
    assert status == 0
    assert re.fullmatch(r"warning: seen.yaml:6: tag 1 is left out: \d+ mm off\n", err)
    robot = load_robot("mine.yaml")
    assert robot.camera.mount == pytest.approx(true, abs=0.002)
    bench.place(0.5, 0.1, 0.7)
    tags = blind_tags(robot.blind.tags, 0)
    sighting = locate(bench.view(), bench.sensor.model(), robot.camera.mount, tags)
    assert sighting.pose == pytest.approx(bench.blind.pose, abs=0.01)


@pytest.fixture(scope="module")
def bench():
    return Bench("geometric")


@given(st.integers(0, len(CORNERS)), st.integers(0, 9), st.text("0129.,-:[]{} \ne", max_size=5))
def test_a_damaged_sightings_file_is_named(tmp_path_factory, bench, start, length, insert):
    path = tmp_path_factory.getbasetemp() / "seen.yaml"
    path.write_text(CORNERS[:start] + insert + CORNERS[start + length :])
    with pytest.raises(InputError, match=r"seen\.yaml"):
        calibrate_from(path, bench.sensor.model(), Mount(), bench.blind.tags)
