"""A compass, for a robot that has a magnetometer."""

from saras.capabilities.compass import Compass
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> Compass | None:
    spec, device = outfitter.robot.magnetometer, outfitter.drivers.devices.get("magnetometer")
    return Compass(device, spec.north, outfitter.seeker.localiser) if spec and device else None
