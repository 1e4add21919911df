import numpy as np
import pytest

from saras.capabilities.messages import decode, encode
from saras.geometry import Disc, Pose


def test_values_survive_the_radio():
    grid = np.arange(6, dtype=np.float32).reshape(2, 3)
    value = decode(encode({"at": Pose(1, 2, 3), "map": grid, "n": [np.int64(4), None, "x"]}))
    assert (value["at"].theta, value["n"]) == (3, [4, None, "x"])
    assert np.array_equal(value["map"], grid)
    with pytest.raises(ValueError, match="cannot carry a value of the class set"):
        encode({1})


def test_a_post_outlasts_an_outage_and_a_send_does_not(trio):
    first, second, _ = trio.teams
    trio.radio.loss = 1.0
    first.post("goal", Pose(1, 2))
    first.send("news", 1)
    trio.tick(2)
    trio.radio.loss = 0.0
    first.send("news", 2)
    trio.tick()
    assert second.mates == []  # still in the air
    trio.tick()
    assert (second.known[0].posts, second.received("news")) == ({"goal": Pose(1, 2)}, [(0, 2)])
    trio.tick()
    assert second.received("news") == []


def test_a_silent_teammate_drops_out_of_touch(trio):
    trio.tick(2)
    assert trio.teams[0].discs() == [Disc(1, 0, 0.1), Disc(2, 0, 0.1)]
    trio.radio.ends[1].on = False
    trio.tick(25)
    assert trio.teams[0].discs() == [Disc(2, 0, 0.1)]
    assert list(trio.teams[0].known) == [1, 2]


@pytest.mark.parametrize("data", [b"\xff", b"[1]", b"3", b'{"$array":["<f4",[2],"AAAA"]}'])
def test_a_damaged_message_is_as_good_as_lost(trio, data):
    trio.radio.ends[1].send(data)
    trio.tick(2)
    assert len(trio.teams[0].mates) == 2
