import io

import numpy as np
import PIL.Image
import pytest
from hypothesis import given
from hypothesis import strategies as st

from saras.files import InputError
from saras.perception.pictures import read_picture

RAMP = np.arange(256, dtype=np.uint8).reshape(16, 16)


@pytest.mark.parametrize(
    ("name", "pixels"),
    [
        ("grey.pgm", RAMP),
        ("colour.bmp", np.dstack([RAMP] * 3)),
        ("twelve bits.png", RAMP.astype(np.uint16) * 16),
        ("floats.tif", RAMP.astype(np.float32) / 255),
        ("ink on nothing é.png", np.dstack([0 * RAMP] * 3 + [255 - RAMP])),
    ],
)
def test_each_kind_of_file_gives_the_same_greys(tmp_path, name, pixels):
    PIL.Image.fromarray(pixels).save(tmp_path / name)
    assert np.array_equal(read_picture(tmp_path / name), RAMP)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("phot.png", "no such image; did you mean 'photo.png'"),
        ("photo.png", "is empty"),
        ("notes.png", "is not an image"),
        (".", "Is a directory"),
    ],
)
def test_a_bad_file_is_named(tmp_path, name, message):
    (tmp_path / "photo.png").touch()
    (tmp_path / "notes.png").write_text("not a picture")
    with pytest.raises(InputError, match=message):
        read_picture(tmp_path / name)


@given(st.sampled_from(["png", "jpeg", "ppm", "bmp"]), st.floats(0, 1), st.binary(max_size=3))
def test_a_file_cut_short_gives_a_picture_or_a_message(tmp_path_factory, kind, share, tail):
    whole, path = io.BytesIO(), tmp_path_factory.getbasetemp() / "cut"
    PIL.Image.fromarray(RAMP).save(whole, kind)
    path.write_bytes(whole.getvalue()[: int(share * whole.tell())] + tail)
    try:
        assert read_picture(path).shape == RAMP.shape
    except InputError as error:
        assert error.path == path
