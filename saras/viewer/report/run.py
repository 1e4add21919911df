"""A whole run: how it was set up, each member's tree and robot, the truth, and the result."""

import itertools
from collections.abc import Iterator
from pathlib import Path

from saras.missions.results import Result
from saras.missions.run import Run
from saras.viewer.report import foxglove
from saras.viewer.report.messages import Body, Message, Topics
from saras.viewer.report.robots import RobotReport, shrinkage
from saras.viewer.report.trees import TreeReport, outline

TICKS_A_LOOK = 2  # at the world, which sensors see no oftener; trees are reported at every tick


class RunReport:
    def __init__(self, run: Run) -> None:
        self.time = 0.0  # of the last tick
        self._ticks = itertools.count()
        self._run, self._truth = run, Topics("/truth")
        self._trees = {member.name: TreeReport(member.name, member.tree) for member in run.members}
        self._robots = [
            RobotReport(member.name, member.seeker, len(run.seekers), run.robot.camera.width)
            for member in run.members
            if member.seeker
        ]

    @property
    def entered(self) -> list[tuple[str, int]]:
        """The nodes that the last tick started, each as its member's name and its number."""
        return [(name, node) for name, tree in self._trees.items() for node in tree.entered]

    def opening(self) -> Iterator[Message]:
        yield Message.of(0.0, "/run", _setting(self._run))
        for tree in self._trees.values():
            yield from tree.before_the_start()
        yield from self.world()

    def tick(self) -> Iterator[Message]:
        time = self.time = round(self._run.now(), 3)
        for tree in self._trees.values():
            yield from tree.after_tick(time)
        if next(self._ticks) % TICKS_A_LOOK == 0:
            yield from self.world()
        yield Message.of(time, "/clock", {"time": time})

    def closing(self, result: Result) -> Iterator[Message]:
        time = self.time = round(self._run.now(), 3)
        for tree in self._trees.values():
            yield from tree.after_the_end(time)
        if not result.error:  # what raised once may well raise again
            yield from self.world(with_maps=True)
        account = {"claimed": result.claimed, "error": result.error}
        yield Message.of(time, "/result", result.as_json() | account)

    def world(self, with_maps: bool = False) -> Iterator[Message]:
        time = self.time
        for robot in self._robots:
            yield from robot.report(time, with_maps)
        if self._run.simulation:
            solids, truth = self._run.simulation.scene.solids, self._truth
            sizes = [{"name": solid.name, "radius": solid.radius} for solid in solids]
            yield from truth.patch(time, "solids", {"solids": sizes})
            if truth.is_news("poses", poses := [solid.pose for solid in solids]):
                yield truth.message(time, "poses", foxglove.poses_in_frame(time, poses))


def _setting(run: Run) -> Body:
    spec, camera = run.spec, run.robot.camera
    trees = {id(member.tree.mission): member.tree for member in run.members}  # a team shares one
    scale = shrinkage(camera.width)
    return {
        "mission": run.mission.name,
        "description": run.mission.description,
        "world": spec.world and Path(spec.world).name,
        "robot": run.robot.name if run.backend else None,
        "seed": spec.seed,
        "settings": spec.settings,
        "camera": {
            "kind": spec.camera if run.simulation else "real",
            "width": round(camera.width * scale),
            "height": round(camera.height * scale),
            "field_of_view": camera.field_of_view,
            "mount": camera.mount.on_the_ground(),
        },
        "walls": run.simulation.scene.walls.round(3).tolist() if run.simulation else [],
        "trees": [outline(tree) for tree in trees.values()],
        "members": [
            {
                "name": member.name,
                "tree": list(trees).index(id(member.tree.mission)),
                "has_robot": member.seeker is not None,
            }
            for member in run.members
        ],
    }
