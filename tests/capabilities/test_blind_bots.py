import numpy as np
import pytest

from saras.capabilities.blind_bots import BlindBot
from saras.drivers.protocols import BlindReport
from saras.geometry import ORIGIN, Pose
from saras.perception.observations import Sighting
from saras.testing import mock
from saras.trees import ManualClock


@pytest.mark.parametrize("moving", [True, False])
def test_its_hull_may_be_on_the_map_where_it_is_first_seen_and_wherever_it_rests(moving):
    clock = ManualClock()
    link = mock("BlindLink", report=lambda: BlindReport(clock.now(), 1, 0, ORIGIN, moving))
    bot, mapped = BlindBot(link, 0.1, clock), []
    for _ in range(2):
        clock.advance(0.2)
        bot.listen()
        sighting = Sighting(clock.now(), Pose(0.5, 0), 1e-5 * np.eye(3), False, (0,))
        mapped.append(bot.sight(sighting, ORIGIN))
    assert mapped == [True, not moving]
