from types import SimpleNamespace

import numpy as np

from saras.geometry import STOP, Pose, Twist
from saras.navigation.following import Path
from saras.navigation.manoeuvres.towing import HOP, next_hop
from saras.navigation.motion import Limits

PATH = Path(np.array([(0.0, 0.0), (1.0, 0.0)]))
BLIND = SimpleNamespace(pose=Pose(0, 0), radius=0.1)


def hop(seeker, velocity=STOP):
    localiser = SimpleNamespace(scan=None, velocity=velocity)
    limits = Limits(0.1, 0.25, 1.5, 0.5, 4.0)
    navigator = SimpleNamespace(pose=seeker, limits=limits, localiser=localiser)
    return max((waypoint.x for waypoint in next_hop(PATH, 0.0, navigator, BLIND)), default=0.0)


def test_a_hop_stops_short_of_the_seeker():
    assert 0 < hop(Pose(0.33, 0, np.pi)) < HOP == hop(Pose(0.6, 0, np.pi))


def test_a_hop_leaves_an_oncoming_seeker_room_to_brake():
    seeker = Pose(0.37, 0, np.pi)
    assert hop(seeker, Twist(0.25)) < hop(seeker) == hop(seeker, Twist(-0.25))
