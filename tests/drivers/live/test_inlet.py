import pytest

from saras.drivers.live.inlet import LAG_MEMORY, Inlet


def decode(message, stamp):
    if message == "bad":
        raise ValueError("it is bad")
    return stamp


@pytest.fixture
def inlet():
    return Inlet("odom", decode)


@pytest.mark.parametrize(
    ("skew", "lag", "stamp"), [(0, 0.2, 99.8), (0.3, 0.2, 99.8), (-7, 60, 100)]
)
def test_an_input_keeps_its_lag_behind_the_odometry_if_that_is_plausible(inlet, skew, lag, stamp):
    follower = Inlet("scan", decode, inlet)
    inlet.put("", 100.0 - skew, 100.0)
    follower.put("", 100.0 - skew - lag, 100.0)
    assert follower.latest() == pytest.approx(stamp)


@pytest.mark.parametrize("offset", [-1e6, -3.0, 3.0])
def test_another_clock_is_allowed_for_and_a_late_message_still_looks_late(inlet, offset):
    inlet.put("", 100.0 + offset, 100.0)
    inlet.put("", 100.2 + offset, 101.0)
    assert inlet.latest() == pytest.approx(100.2)


def test_a_frozen_stamp_is_no_news(inlet):
    for now in range(100, 120):
        inlet.put("", 100.0, now)
    assert inlet.latest() == 100.0


def test_a_message_with_no_stamp_gets_its_arrival(inlet):
    inlet.put("", 0.0, 100.0)
    inlet.put("", 0.0, 101.0)
    assert inlet.latest() == 101.0


def test_after_the_senders_clock_goes_back_readings_are_stale_and_then_recover(inlet):
    inlet.put("", 100.0, 100.0)
    inlet.put("", 1.0, 101.0)
    assert inlet.latest() == 1.0
    inlet.put("", 1.0 + LAG_MEMORY, 101.0 + LAG_MEMORY)
    assert inlet.latest() == 101.0 + LAG_MEMORY


def test_a_bad_message_is_a_fault_and_leaves_the_last_good_reading(inlet):
    inlet.put("", 100.0, 100.0)
    inlet.latest()
    inlet.put("bad", 101.0, 101.0)
    assert (inlet.latest(), inlet.fault) == (100.0, "it is bad")
