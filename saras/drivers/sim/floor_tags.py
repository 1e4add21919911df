"""Tags that lie flat on the floor. Cameras read them, and robots drive over them."""

import math

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled
from saras.drivers.robot import CameraSpec, TagSpec
from saras.drivers.sim.scene import Solid
from saras.geometry import Floats, Mount, Pose
from saras.perception.camera import CameraModel, optical_frame
from saras.perception.families import FAMILIES
from saras.perception.tag_body import TagBody

_FACE_UP = Mount(z=0.001, pitch=-math.pi / 2)
_FINEST_CELL = 0.5  # pixels: no tag with smaller cells is ever read


class FloorTags:
    """There may be hundreds, so a camera is given only those whose centres are in its picture."""

    def __init__(self, spec: TagSpec, camera: CameraSpec, places: dict[int, Pose]) -> None:
        self._solids = [
            Solid(f"tag{tag}", 0.0, place, tags=TagBody(spec.family, spec.size, {tag: _FACE_UP}))
            for tag, place in places.items()
        ]
        self._rows = {tag: row for row, tag in enumerate(places)}
        self._centres = np.array([place[:2] for place in places.values()], dtype=np.float64)
        model = CameraModel.pinhole(camera.width, camera.height, camera.field_of_view)
        projection = model.matrix @ np.linalg.inv(optical_frame(camera.mount))[:3]
        self._homography, self._size = projection[:, (0, 1, 3)], (camera.width, camera.height)
        cell = spec.size / FAMILIES[spec.family].cells_between_corners
        # A flat tag is foreshortened by its distance twice over.
        legible = math.sqrt(cell * model.focal_length * abs(camera.mount.z) / _FINEST_CELL)
        self._legible = legible + math.hypot(camera.mount.x, camera.mount.y)

    def place_of(self, tag: int) -> Pose | None:
        row = self._rows[tag]
        return None if math.isnan(self._centres[row, 0]) else self._solids[row].pose

    def move(self, tag: int, place: Pose | None) -> None:
        """None takes it off the floor."""
        row = self._rows[tag]
        self._centres[row] = place[:2] if place else math.nan
        self._solids[row].pose = place or self._solids[row].pose

    def in_picture(self, robot: Pose, *, legible: bool = False) -> list[Solid]:
        reach, (x, y, theta) = self._legible if legible else math.inf, robot
        rows = _in_picture(self._centres, x, y, theta, reach, self._homography, self._size)
        return [self._solids[row] for row in rows.tolist()]


@compiled
def _in_picture(
    centres: Floats,
    x: float,
    y: float,
    theta: float,
    reach: float,
    homography: Floats,
    size: tuple[int, int],
) -> NDArray[np.int64]:
    cos, sin = math.cos(theta), math.sin(theta)
    inside = np.zeros(len(centres), dtype=np.bool_)
    for row in range(len(centres)):
        east, north = centres[row, 0] - x, centres[row, 1] - y
        if east * east + north * north < reach * reach:
            ahead, left = cos * east + sin * north, cos * north - sin * east
            u, v, depth = [h[0] * ahead + h[1] * left + h[2] for h in homography]
            inside[row] = 0 < u < size[0] * depth and 0 < v < size[1] * depth
    return np.flatnonzero(inside)
