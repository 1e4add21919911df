"""The arm, on a robot that has one."""

from saras.capabilities.arm import Arm
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> Arm | None:
    driver, spec = outfitter.drivers.devices.get("arm"), outfitter.robot.arm
    return Arm(driver, spec) if driver and spec else None
