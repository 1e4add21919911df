"""Right of way, which takes over the choice of the teammates that plans must avoid."""

from saras.capabilities.traffic import Traffic
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> Traffic:
    seeker = outfitter.seeker
    traffic = Traffic(seeker.team, seeker.navigator)
    seeker.mates_to_avoid = traffic.discs
    return traffic
