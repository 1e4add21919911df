import hmac
import math
import struct
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from saras.drivers.link.wire import Codec, Kind, Message

KEY = b"0123456789abcdef"
WAYPOINT = Message(Kind.ROBOT_GLOBAL_WAYPOINT, 7, 9, 3, 1.5, 20.25, (1.0, -2.0, 0.5))


def test_the_bytes_are_those_in_the_manual():
    fields = struct.pack(">QQIddddd", 7, 9, 3, 1.5, 20.25, 1.0, -2.0, 0.5)
    plain, keyed = b"SB\x01\x02\x18\x04" + fields, b"SB\x01\x02\x18\x10" + fields
    assert Codec().encode(WAYPOINT) == plain + struct.pack(">I", zlib.crc32(plain))
    assert Codec(KEY).encode(WAYPOINT) == keyed + hmac.new(KEY, keyed, "sha256").digest()[:16]


@given(st.binary(max_size=200), st.integers(0, 69), st.integers(1, 80))
def test_frames_survive_any_noise_truncation_and_splitting(noise, cut, chunk):
    codec = Codec()
    frame = codec.encode(WAYPOINT)
    stream = noise + frame[:cut] + frame + noise + frame + bytes(120)
    pieces = [stream[start : start + chunk] for start in range(0, len(stream), chunk)]
    assert [message for piece in pieces for message in codec.decode(piece)] == [WAYPOINT] * 2


@pytest.mark.parametrize("key", [None, KEY])
def test_no_flipped_bit_goes_unnoticed(key):
    frame = Codec(key).encode(WAYPOINT)
    for bit in range(8 * len(frame)):
        damaged = (int.from_bytes(frame, "big") ^ 1 << bit).to_bytes(len(frame), "big")
        assert list(Codec(key).decode(damaged + frame)) == [WAYPOINT]


@pytest.mark.parametrize("other", [None, b"another key, as long"])
def test_a_frame_without_the_key_is_discarded(other):
    codec = Codec(KEY)
    assert not list(codec.decode(Codec(other).encode(WAYPOINT)))
    assert codec.discarded > 60


@pytest.mark.parametrize("number", [math.nan, math.inf, -1e300])
def test_a_number_out_of_range_is_discarded(number):
    codec = Codec()
    assert not list(codec.decode(codec.encode(WAYPOINT._replace(payload=(number, 0.0, 0.0)))))


def test_another_version_is_discarded():
    body = b"SB\x02" + Codec().encode(WAYPOINT)[3:-4]
    assert not list(Codec().decode(body + struct.pack(">I", zlib.crc32(body))))
