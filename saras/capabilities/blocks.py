"""The tagged blocks that a robot has seen, and what it has done with each."""

import math
from collections.abc import Callable, Iterator

from saras.capabilities.block import Block, BlockState
from saras.drivers.block_tags import FACES, block_tags
from saras.drivers.equipment import Equipment
from saras.drivers.protocols import TagSensor
from saras.drivers.robot import Robot
from saras.geometry import Disc
from saras.navigation.localiser import Localiser
from saras.navigation.marks import Mark
from saras.perception.locating import locate
from saras.perception.observations import View

SHARP = 0.8  # metres within which any sighting is better than an older one


class Blocks(Equipment):
    """`known` holds them by number. They lie below the lidar, so only this record avoids them."""

    def __init__(
        self, camera: TagSensor, localiser: Localiser, robot: Robot, now: Callable[[], float]
    ) -> None:
        self.known: dict[int, Block] = {}
        self.height = robot.block.side / 2  # of a block's middle
        self._camera, self._localiser, self._robot, self._now = camera, localiser, robot, now
        self._stamp = -math.inf

    def nearest(self, state: BlockState) -> int | None:
        here = self._localiser.pose
        numbers = [number for number, block in self.known.items() if block.state == state]
        return min(numbers, key=lambda n: here.distance_to(self.known[n].pose), default=None)

    def unseen_for(self, number: int) -> float:
        return self._now() - self.known[number].seen_at if number in self.known else math.inf

    def sense(self) -> None:
        view = self._camera.view()
        if view is None or view.stamp == self._stamp or self._localiser.lost:
            return
        self._stamp = view.stamp
        numbers = {(tag.id - self._robot.block.first_id) // FACES for tag in view.detections}
        for number in sorted(number for number in numbers if number >= 0):
            self._sight(number, view)

    def obstacles(self) -> list[Disc]:
        radius = self._robot.block.radius
        lying = (block.pose for block in self.known.values() if block.state != "carried")
        return [Disc(pose.x, pose.y, radius) for pose in lying]

    def marks(self) -> Iterator[Mark]:
        for number, block in self.known.items():
            pose = self._localiser.pose if block.state == "carried" else block.pose
            yield Mark(f"{block.state} block", [pose], str(number), self._robot.block.radius)

    def _sight(self, number: int, view: View) -> None:
        robot, model = self._robot, self._camera.model()
        tags = block_tags(robot.block, robot.blind.tags.family, number)
        if model is None or not (sighting := locate(view, model, robot.camera.mount, tags)):
            return
        pose = self._localiser.pose_at(view.stamp) @ sighting.pose
        block, away = self.known.setdefault(number, Block(pose)), math.hypot(*sighting.pose[:2])
        block.seen_at = view.stamp
        if away <= max(SHARP, block.seen_from):
            block.pose, block.seen_from = pose, away
