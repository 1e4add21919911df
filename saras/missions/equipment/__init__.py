"""Capabilities that are built only for the missions whose leaves use them.

Each module here is named after a capability's class, in snake case, and has a function
`build(outfitter)`. That returns the capability, or None if this robot lacks what it takes.
"""

import importlib
import pkgutil
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

from saras.drivers.equipment import Equipment
from saras.drivers.protocols import Drivers
from saras.missions.robot_file import RobotFile
from saras.missions.seeker import Seeker
from saras.navigation.motion import Clock

Kind = TypeVar("Kind", bound=Equipment)

_MODULES = {module.name.replace("_", ""): module.name for module in pkgutil.iter_modules(__path__)}


@dataclass(frozen=True)
class Outfitter:
    """Equips one robot. `clock` stamps its readings, and `seed` is its own."""

    seeker: Seeker
    drivers: Drivers
    robot: RobotFile
    clock: Clock
    seed: int

    def equip(self, capabilities: Iterable[str]) -> None:
        """Build those of the named capabilities that are equipment."""
        for name in sorted(capabilities):
            module = _MODULES.get(name.lower())
            if module and not any(type(own).__name__ == name for own in self.seeker.equipment):
                built = importlib.import_module(f"{__name__}.{module}").build(self)
                self.seeker.equipment += [] if built is None else [built]

    def get(self, kind: type[Kind]) -> Kind | None:
        """For equipment that is built on other equipment, which then comes first in each tick."""
        self.equip([kind.__name__])
        return next((own for own in self.seeker.equipment if isinstance(own, kind)), None)
