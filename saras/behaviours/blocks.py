"""Leaves that ask about the blocks, or change what the mission holds of one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.behaviours.sensing import Await
from saras.capabilities.block import BlockState
from saras.geometry import Pose
from saras.trees import Action, Condition, Input, Output, Status, Uses
from saras.units import Metres, Seconds

if TYPE_CHECKING:
    from saras.capabilities.blocks import Blocks


class BlockKnown(Condition):
    """Whether any block is in that state. Gives the nearest, and the height of its middle."""

    state: Input[BlockState] = "loose"
    block: Output[int]
    place: Output[Pose]
    height: Output[Metres]
    blocks: Uses[Blocks]

    def check(self) -> bool:
        number = self.blocks.nearest(self.state)
        if number is None:
            return self.deny(f"no block is known to be {self.state}")
        self.block, self.place = number, self.blocks.known[number].pose
        self.height = self.blocks.height
        return True


class SightBlock(Await):
    """Wait until the camera has seen a block within the last moments, and give its place."""

    block: Input[int]
    within: Input[Seconds] = 0.5
    patience: Input[Seconds] = 3.0
    place: Output[Pose]
    blocks: Uses[Blocks]

    def missing(self) -> str | None:
        if self.blocks.unseen_for(self.block) > self.within:
            return f"no sight of block {self.block}"
        self.place = self.blocks.known[self.block].pose
        return None


class MarkBlock(Action):
    """Record what has become of a block and, if it has been moved, where it now lies."""

    block: Input[int]
    state: Input[BlockState]
    place: Input[Pose | None]
    blocks: Uses[Blocks]

    def step(self) -> Status:
        block = self.blocks.known.get(self.block)
        if block is None:
            return self.fail(f"block {self.block} has never been sighted")
        block.state, block.pose = self.state, self.place or block.pose
        return Status.SUCCESS
