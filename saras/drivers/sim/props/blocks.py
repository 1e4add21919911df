"""Tagged blocks on the floor. Cameras see them and robots run into them, but lidars pass over."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.drivers.block_tags import block_tags
from saras.drivers.sim.props import Prop
from saras.drivers.sim.scene import Scene, Solid
from saras.geometry import Pose

if TYPE_CHECKING:
    from saras.drivers.sim.simulation import Simulation


class SimulatedBlocks(Prop):
    """A block that has been lifted is out of the scene. `put_down_at` holds times, by name."""

    def __init__(self, scene: Scene, solids: list[Solid]) -> None:
        self.solids = solids
        self.put_down_at: dict[str, float] = {}
        self._scene = scene
        scene.solids += solids

    @property
    def lying(self) -> list[Solid]:
        return [solid for solid in self.solids if solid in self._scene.solids]

    def lift(self, block: Solid) -> None:
        self._scene.solids.remove(block)

    def put_down(self, block: Solid, pose: Pose, now: float) -> None:
        block.pose, self.put_down_at[block.name] = pose, now
        self._scene.solids.append(block)


def build(simulation: Simulation) -> SimulatedBlocks:
    spec, family = simulation.robot.block, simulation.robot.blind.tags.family
    solids = [
        Solid(f"block{number}", spec.radius, pose, tags=block_tags(spec, family, number), low=True)
        for number, pose in enumerate(simulation.world.blocks)
    ]
    return SimulatedBlocks(simulation.scene, solids)
