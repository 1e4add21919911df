"""The latest readings, and the map."""

from saras.capabilities.sensors import Sensors
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> Sensors:
    return Sensors(outfitter.seeker.localiser, lambda: outfitter.seeker.view)
