"""A tree on a ROS robot: hosted by py_trees_ros where that is installed, and shown in RViz."""

import math

import numpy as np

from saras.drivers.live.backend import LiveBackend
from saras.drivers.protocols import Backend
from saras.drivers.ros.backend import RosRobot
from saras.drivers.ros.py_trees_ros_bridge import host
from saras.drivers.ros.rviz import RvizTopics
from saras.missions.seeker import Seeker
from saras.trees import Status, Tree

MAP_EVERY = 1.0  # seconds, for the markers and the path too


class RosTree:
    def __init__(self, tree: Tree, seeker: Seeker, backend: Backend) -> None:
        assert isinstance(backend, LiveBackend) and isinstance(backend.hardware, RosRobot)
        self._tree, self._seeker, self._ros = tree, seeker, backend.hardware.ros
        self._tick = host(tree.root, self._ros)
        self._topics = RvizTopics(self._ros, backend.hardware.settings.map_frame)
        self._status, self._mapped = "", -math.inf

    def tick(self) -> Status:
        self._tick()
        self.show()
        return self._tree.root.status

    def show(self) -> None:
        seeker, topics, status = self._seeker, self._topics, self._describe()
        pose, paths = seeker.navigator.pose, seeker.navigator.paths
        topics.show_pose(pose)
        if status != self._status:
            self._status = status
            topics.show_status(status)
        if self._ros.now() - self._mapped >= MAP_EVERY:
            self._mapped = self._ros.now()
            topics.show_map(seeker.localiser.grid)
            topics.show_path(paths[0].points if paths else np.empty((0, 2)))
            topics.show_markers(status, pose, seeker.blind.discs())

    def _describe(self) -> str:
        """The outcome, or else the state and the leaves that are running."""
        tree = self._tree
        if tree.outcome or not tree.root.running:
            return tree.outcome or "halted"
        leaves = ", ".join(node.name for node in tree.nodes if node.running and not node.children)
        return ": ".join([*tree.states[-1:], leaves])
