"""The shipped rescue, on shipped robots, across three processes."""

import pytest

from tests.middleware.cast import until_towing


def assert_rescued(seeker, sim):
    result = seeker.report()
    sim.terminate()
    referee = sim.report()["referee"]
    assert (result["outcome"], seeker.returncode) == ("successful_rescue", 0), result["reason"]
    assert referee["success"], referee["reason"]


@pytest.mark.parametrize(("robot", "world"), [("mbot_ros", "long_way"), ("mbot_lcm", "ring")])
def test_the_rescue_succeeds(cast, robot, world, monkeypatch):
    monkeypatch.setenv("SARAS_LINK_KEY", "a key for this test alone")
    sim = cast.sim(robot, world)
    cast.blind(robot)
    assert_rescued(cast.seeker(robot), sim)


def test_the_rescue_completes_after_the_blind_bot_is_killed_and_restarted(cast, peer):
    sim, blind = cast.sim("mbot_ros", "ring"), cast.blind("mbot_ros")
    seeker = cast.seeker("mbot_ros")
    until_towing(peer, seeker)
    blind.kill()
    blind.wait()
    cast.blind("mbot_ros").until_it_says("under orders")
    assert_rescued(seeker, sim)
