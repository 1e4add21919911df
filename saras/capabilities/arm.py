"""An arm with a gripper, as leaves see it."""

from __future__ import annotations

import copy

from saras.capabilities.wheels import Actuator
from saras.drivers.devices import STOWED, ArmDriver, ArmState, kinematics_of
from saras.drivers.equipment import Equipment
from saras.drivers.robot import ArmSpec
from saras.navigation.kinematics import Joints

JOINT_TOLERANCE = 0.005
JAW_TOLERANCE = 0.003


class Arm(Actuator[Joints], Equipment):
    """When a command lapses the joints stop where they are, but the jaws keep their grip."""

    stowed = STOWED

    def __init__(self, driver: ArmDriver, spec: ArmSpec) -> None:
        super().__init__()
        self.kinematics = kinematics_of(spec)
        self._driver, self._widest = driver, spec.opening
        self._jaws = [driver.state().opening]  # as last commanded, through any handle

    def handle(self) -> Arm:
        return copy.copy(self)

    @property
    def opening(self) -> float:
        return self._driver.state().opening

    @property
    def is_open(self) -> bool:
        return self.opening >= self._widest - JAW_TOLERANCE

    @property
    def is_shut(self) -> bool:
        return self.opening <= JAW_TOLERANCE

    def is_at(self, joints: Joints) -> bool:
        pairs = zip(joints, self._driver.state().joints, strict=True)
        return all(abs(wanted - now) <= JOINT_TOLERANCE for wanted, now in pairs)

    def move(self, joints: Joints) -> None:
        self._give(joints)

    def open(self) -> None:
        self._jaws[0] = self._widest

    def close(self) -> None:
        self._jaws[0] = 0.0

    def act(self) -> None:
        self._driver.move(ArmState(self._newest(self._driver.state().joints), self._jaws[0]))

    def stop(self) -> None:
        self._driver.move(ArmState(self._driver.state().joints, self._jaws[0]))
