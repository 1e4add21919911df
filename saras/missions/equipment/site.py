"""The site, where the back end gives one."""

from saras.drivers.site import Site
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> Site | None:
    return outfitter.drivers.devices.get("site")
