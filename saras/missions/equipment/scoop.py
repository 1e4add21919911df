"""A scoop, where the back end gives one."""

from saras.capabilities.scoop import Scoop
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> Scoop | None:
    device = outfitter.drivers.devices.get("scoop")
    return Scoop(device) if device else None
