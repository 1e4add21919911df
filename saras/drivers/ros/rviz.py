"""What the robot believes, on topics that RViz can show. All are latched."""

from collections.abc import Sequence
from typing import Any

from geometry_msgs.msg import PoseStamped, Vector3
from nav_msgs.msg import OccupancyGrid, Path
from std_msgs.msg import ColorRGBA, Header, String
from visualization_msgs.msg import Marker, MarkerArray

from saras.drivers.ros import messages
from saras.drivers.ros.node import LATCHED, RosNode
from saras.geometry import Disc, Floats, Pose
from saras.navigation.grid import Grid

MOST_PATH_POSES = 100  # a message of poses is slow to build
_TEXT_HEIGHT, _TEXT_ABOVE, _DISC_HEIGHT = 0.1, 0.4, 0.1
_KINDS = {
    "map": OccupancyGrid,
    "pose": PoseStamped,
    "path": Path,
    "status": String,
    "markers": MarkerArray,
}


class RvizTopics:
    """They lie under the node's own name, as in /saras/map, clear of those of an outside SLAM."""

    def __init__(self, ros: RosNode, frame: str) -> None:
        self._ros, self._frame = ros, frame
        self._publishers = {
            name: ros.node.create_publisher(kind, f"~/{name}", LATCHED)
            for name, kind in _KINDS.items()
        }

    def show_map(self, grid: Grid) -> None:
        message = messages.occupancy_grid(grid)
        message.header = self._header()
        self._publishers["map"].publish(message)

    def show_pose(self, pose: Pose) -> None:
        self._publishers["pose"].publish(
            PoseStamped(header=self._header(), pose=messages.pose(pose))
        )

    def show_path(self, points: Floats) -> None:
        header, stride = self._header(), 1 + len(points) // MOST_PATH_POSES
        kept = points[::-stride][::-1].tolist()  # counted from the end, so that the goal is kept
        poses = [PoseStamped(header=header, pose=messages.pose(Pose(x, y))) for x, y in kept]
        self._publishers["path"].publish(Path(header=header, poses=poses))

    def show_status(self, status: str) -> None:
        self._publishers["status"].publish(String(data=status))

    def show_markers(self, status: str, pose: Pose, others: Sequence[Disc]) -> None:
        """The status above the robot, and the other robots that it knows of."""
        text = self._marker(0, Marker.TEXT_VIEW_FACING, pose, Vector3(z=_TEXT_HEIGHT))
        text.text, text.pose.position.z = status, _TEXT_ABOVE
        markers = [Marker(header=text.header, id=-1, action=Marker.DELETEALL), text]
        for number, (x, y, radius) in enumerate(others, 1):
            size = Vector3(x=2.0 * radius, y=2.0 * radius, z=_DISC_HEIGHT)
            markers.append(self._marker(number, Marker.CYLINDER, Pose(x, y), size))
        self._publishers["markers"].publish(MarkerArray(markers=markers))

    def _marker(self, number: int, shape: int, pose: Pose, size: Any) -> Any:
        marker = Marker(header=self._header(), id=number, type=shape, scale=size)
        marker.pose, marker.color = messages.pose(pose), ColorRGBA(r=1.0, g=0.6, b=0.1, a=1.0)
        return marker

    def _header(self) -> Any:
        return Header(stamp=self._ros.stamp(), frame_id=self._frame)
