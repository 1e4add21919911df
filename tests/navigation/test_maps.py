import contextlib

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from PIL import Image

from saras.files import InputError
from saras.geometry import Pose
from saras.navigation.grid import Grid
from saras.navigation.maps import read_map, write_map

DESCRIPTION = {
    "image": "map.png",
    "resolution": 0.1,
    "origin": [0, 0, 0],
    "negate": 0,
    "occupied_thresh": 0.65,
    "free_thresh": 0.196,
}
BOTLAB = "-1 2 3 2 0.05\n127 0 -127\n-3 -3 5\n"
states = arrays(np.float32, array_shapes(min_dims=2, max_dims=2), elements=st.integers(-1, 1))
poses = st.builds(Pose, st.floats(-1e4, 1e4), st.floats(-1e4, 1e4), st.floats(-3.2, 3.2))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("maps")


def described(folder, pixels, dtype=np.uint8, **changes):
    Image.fromarray(np.array(pixels, dtype)).save(folder / "map.png")
    (folder / "map.yaml").write_text(yaml.safe_dump(DESCRIPTION | changes, sort_keys=False))
    return folder / "map.yaml"


def signs(path):
    return np.sign(read_map(path).log_odds).tolist()


@given(states, poses, st.floats(0.001, 10), st.sampled_from(["pgm", "png"]))
def test_a_written_map_reads_back(folder, cells, origin, resolution, kind):
    write_map(Grid(cells, resolution, origin), folder / "saved.yaml", kind)
    grid = read_map(folder / "saved.yaml")
    assert np.array_equal(np.sign(grid.log_odds), cells)
    assert (grid.resolution, *grid.origin) == pytest.approx((resolution, *origin), abs=1e-8)


@pytest.mark.parametrize(
    ("pixels", "changes", "expected"),
    [
        ([[0, 205, 254]], {}, [[1, 0, -1]]),
        ([[0], [254]], {}, [[-1], [1]]),
        ([[0, 128, 254]], {"negate": 1}, [[-1, 0, 1]]),
        ([[0, 205, 254]], {"free_thresh": 0.25}, [[1, -1, -1]]),
        ([[100, 190, 254]], {"mode": "scale"}, [[1, -1, -1]]),
        ([[0, 100, 255]], {"mode": "raw"}, [[-1, 1, 0]]),
        ([[[0, 0, 0], [255, 255, 255]]], {}, [[1, -1]]),
        ([[[0, 0, 0, 255], [0, 0, 0, 0]]], {"mode": "scale"}, [[1, 0]]),
    ],
)
def test_pixels_are_read_as_map_server_reads_them(folder, pixels, changes, expected):
    assert signs(described(folder, pixels, **changes)) == expected


def test_sixteen_bits_are_scaled(folder):
    assert signs(described(folder, [[200, 40_000, 65_000]], np.uint16)) == [[1, 0, -1]]


def test_a_turned_origin_turns_the_map(folder):
    grid = read_map(described(folder, [[254, 0]], origin=[1, 2, np.pi / 2]))
    assert grid.centres_of(np.argwhere(grid.occupied))[0] == pytest.approx([0.95, 2.15])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"image": "gone.pgm"}, r"map.yaml:1:.*gone.pgm does not exist"),
        ({"image": "map.yaml"}, r"map.yaml:1:.*cannot read the image"),
        ({"resolution": 0}, r"map.yaml:2:.*resolution"),
        ({"free_thresh": 0.9}, "free_thresh must not be above"),
        ({"mode": "fuzzy"}, "trinary"),
    ],
)
def test_a_mistaken_description_is_explained(folder, changes, message):
    with pytest.raises(InputError, match=message):
        read_map(described(folder, [[0]], **changes))


def test_an_image_is_not_a_map(folder):
    with pytest.raises(InputError, match="give the map's YAML file"):
        read_map(folder / "map.pgm")


def test_a_botlab_map_begins_with_its_lowest_row(folder):
    (folder / "lab.map").write_text(BOTLAB)
    assert signs(folder / "lab.map") == [[1, 0, -1], [-1, -1, 1]]
    assert read_map(folder / "lab.map").origin == Pose(-1, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("type octile\n", ":1: a botlab map begins with"),
        (BOTLAB[:-8], ":2: the header promises 2 rows"),
        (BOTLAB[:-3], ":3: a row needs 3 cells"),
        (BOTLAB.replace("127 0", "127 x"), ":2: each cell must be a whole number"),
    ],
)
def test_a_mistaken_botlab_map_is_explained(folder, text, message):
    (folder / "lab.map").write_text(text)
    with pytest.raises(InputError, match=message):
        read_map(folder / "lab.map")


@given(st.sampled_from(["fuzz.map", "map.yaml", "map.png"]), st.integers(0, 120), st.binary())
def test_damage_gives_a_map_or_an_input_error(folder, name, at, junk):
    (folder / "fuzz.map").write_text(BOTLAB)
    description = described(folder, [[0, 205, 254]])
    whole = (folder / name).read_bytes()
    (folder / name).write_bytes(whole[:at] + junk + whole[at + len(junk) :])
    with contextlib.suppress(InputError):
        grid = read_map(folder / name if name == "fuzz.map" else description)
        assert np.isfinite(grid.log_odds).all()


def test_the_public_maps(shared_data):
    folder = shared_data / "ros_maps"
    for name in ("depot", "maze1", "stata_basement", "tb3_sandbox"):
        grid = read_map(folder / f"{name}.yaml")
        assert 0 < grid.occupied.sum() < grid.free.sum()
    with pytest.raises(InputError, match="does not exist"):
        read_map(folder / "porto.yaml")
