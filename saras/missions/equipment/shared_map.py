"""The team's common map and search."""

from saras.capabilities.shared_map import SharedMap
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> SharedMap:
    return SharedMap(outfitter.seeker.team, outfitter.seeker.search)
