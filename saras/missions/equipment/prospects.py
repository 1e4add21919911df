"""A map of resources, for a robot that can both see and lift them."""

from saras.capabilities.ground_tags import GroundTags
from saras.capabilities.prospects import Prospects
from saras.capabilities.scoop import Scoop
from saras.drivers.site import Site
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> Prospects | None:
    site, ground, scoop = outfitter.get(Site), outfitter.get(GroundTags), outfitter.get(Scoop)
    if site and ground and scoop:
        return Prospects(site, ground, scoop, outfitter.seeker.team)
    return None
