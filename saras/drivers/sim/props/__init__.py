"""Whatever the simulator holds besides walls, wheels, lidars and cameras.

Each module here is named after a key of the world file or a section of the robot file, and has a
function `build(simulation) -> Prop`. It is built only if that key is given, the world's first.
"""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Iterator
from typing import TYPE_CHECKING

from saras.drivers.protocols import Drivers
from saras.drivers.sim.physics import Vehicle

if TYPE_CHECKING:
    from saras.drivers.sim.simulation import Simulation


class Prop:
    """Things that lie about in a world, or a device that each robot of the team carries."""

    def fit(self, drivers: Drivers, vehicle: Vehicle) -> Drivers:
        """One robot's drivers, with whatever this adds to them or replaces."""
        return drivers

    def step(self, now: float) -> None:
        """Called after each step of the physics, before the referee and the sensors look."""


def props_of(simulation: Simulation) -> Iterator[Prop]:
    names = [module.name for module in pkgutil.iter_modules(__path__)]
    for file in (simulation.world, simulation.robot):
        for name in names:
            if getattr(file, name, None):
                yield importlib.import_module(f"{__name__}.{name}").build(simulation)
