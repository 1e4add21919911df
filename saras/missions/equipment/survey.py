"""The team's map of what its cameras cover."""

from saras.capabilities.survey import Survey
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> Survey | None:
    seeker, drivers = outfitter.seeker, outfitter.drivers
    if not (drivers.lidar and drivers.tags):
        return None
    return Survey(seeker.localiser, seeker.team, outfitter.robot.camera, lambda: seeker.view)
