"""The record of blocks, on a robot with a camera."""

from saras.capabilities.blocks import Blocks
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> Blocks | None:
    seeker, camera, robot = outfitter.seeker, outfitter.drivers.tags, outfitter.robot
    if camera is None:
        return None
    seeker.tag_size = min(seeker.tag_size, robot.block.tag_size)
    return Blocks(camera, seeker.localiser, robot, outfitter.clock.now)
