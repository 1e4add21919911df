"""The pose and the map of another node, such as slam_toolbox, or AMCL with a map server."""

from collections.abc import Callable
from typing import Any

from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import OccupancyGrid

from saras.drivers.live.inlet import Inlet, Reading
from saras.drivers.protocols import Odometry
from saras.drivers.ros import readings
from saras.drivers.ros.node import RosNode
from saras.drivers.ros.settings import OutsideSlamSettings
from saras.files import InputError
from saras.navigation.grid import Grid

PATIENCE = 15.0  # seconds for each of the two; slam_toolbox publishes its map every 5 or 10


class RosSlam:
    """Implements `OutsideSlam`. It waits for a first pose and map, since Home depends on them."""

    def __init__(self, ros: RosNode, topics: OutsideSlamSettings, odometry: Inlet[Any]) -> None:
        def read_fix(message: Any, arrival: float) -> Odometry:
            # A fix may be long in coming, so its own lag says nothing about the robot's clock.
            stamp = readings.stamp_of(message)
            stamp = stamp + odometry.clock_offset if stamp else arrival
            return readings.read_odometry(message, stamp)

        self._ros = ros
        self._poses, fix = self._first(topics.pose, PoseWithCovarianceStamped, read_fix)
        self._grids, _ = self._first(topics.map, OccupancyGrid, readings.read_grid)
        self.first_pose = fix.pose

    def pose(self) -> Odometry | None:
        return self._poses.latest()

    def grid(self) -> Grid | None:
        return self._grids.latest()

    def _first(
        self, topic: str, kind: Any, read: Callable[[Any, float], Reading]
    ) -> tuple[Inlet[Reading], Reading]:
        ros = self._ros
        inlet = Inlet(ros.node.resolve_topic_name(topic), read)
        subscribe = ros.subscriber(kind, topic, lambda message: inlet.put(message, 0.0, ros.now()))
        ros.spin_until(lambda: subscribe() and inlet.latest(), PATIENCE)
        if (reading := inlet.latest()) is None:
            cause = inlet.fault or f"none came in {PATIENCE:g} s"
            raise InputError(f"outside_slam needs a {kind.__name__} on {inlet.name}, but {cause}")
        return inlet, reading
