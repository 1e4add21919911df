"""What a robot believes: its pose, its map, its plans, and what its camera sees."""

import math
from collections.abc import Iterator

import cv2
import numpy as np

from saras.geometry import Floats, Pose
from saras.missions.picture import Picture
from saras.missions.seeker import Seeker
from saras.navigation.marks import Mark
from saras.perception.observations import View
from saras.viewer.report import foxglove
from saras.viewer.report.messages import Body, Message, Topics

UNKNOWN, FREE, COVERED, LOST_AREA, OCCUPIED = range(5)  # the values of a map's cells
MAP_PERIOD = 0.5  # seconds at the least between maps
CELLS_A_SECOND = 100_000  # for a whole team: larger maps are sent less often
FRAME_PERIOD = 0.35  # seconds at the least between frames, unless their tags differ
FRAME_WIDTH, JPEG_QUALITY = 320, 70  # a wider frame is halved until it fits
PATH_STEP = 0.08  # metres between the points of a path


class RobotReport:
    def __init__(self, name: str, seeker: Seeker, team_size: int, camera_width: int) -> None:
        self._name, self._seeker, self._team_size = name, seeker, team_size
        self._camera_width = camera_width
        self._topics = Topics(f"/{name}")
        self._next_map = self._next_frame = 0.0
        self._paths: dict[int, Floats | None] = {}

    def report(self, time: float, with_map: bool = False) -> Iterator[Message]:
        picture, topics = Picture.of(self._seeker), self._topics
        if topics.is_news("pose", picture.pose):
            yield topics.message(time, "pose", foxglove.pose_in_frame(time, picture.pose))
        if topics.is_news("tracked", poses := [other.pose for other in picture.tracked]):
            yield topics.message(time, "tracked", foxglove.poses_in_frame(time, poses))
        yield from topics.patch(time, "belief", self._belief(picture))
        yield from self._new_paths(time, picture.paths)
        if with_map or time >= self._next_map:
            yield from self._map(time, picture)
        if picture.view and topics.is_news("view", picture.view.stamp):
            yield from self._view(time, picture.view)

    def _belief(self, picture: Picture) -> Body:
        view = picture.view
        return {
            "radius": picture.radius,
            "home": picture.home,
            "lost": bool(picture.lost),
            "tracked": [
                {"name": one.name, "radius": one.radius, "unseen_for": _whole(one.unseen_for)}
                for one in picture.tracked
            ],
            "marks": [_mark(mark) for mark in picture.marks],
            "view_usable": bool(view.usable) if view else None,
        }

    def _new_paths(self, time: float, paths: tuple[Floats, ...]) -> Iterator[Message]:
        for number, path in (dict.fromkeys(self._paths) | dict(enumerate(paths))).items():
            if path is not self._paths.get(number):
                self._paths[number] = path
                poses = [] if path is None else _along(path)
                body = foxglove.poses_in_frame(time, poses)
                yield self._topics.message(time, f"path{number}", body)

    def _map(self, time: float, picture: Picture) -> Iterator[Message]:
        grid = picture.grid
        cells = grid.free.astype(np.uint8)
        cells[grid.free & picture.covered] = COVERED
        if picture.lost_areas is not None:
            cells[picture.lost_areas] = LOST_AREA
        cells[grid.occupied] = OCCUPIED
        column, row, width, height = cv2.boundingRect(cells)
        cells = cells[row : row + height, column : column + width]
        origin = grid.origin @ Pose(column * grid.resolution, row * grid.resolution)
        self._next_map = time + max(MAP_PERIOD, cells.size * self._team_size / CELLS_A_SECOND)
        if cells.size and self._topics.is_news("map", (origin, width, cells.tobytes())):
            body = foxglove.grid(time, cells, origin, grid.resolution)
            yield self._topics.message(time, "map", body)

    def _view(self, time: float, view: View) -> Iterator[Message]:
        scale = shrinkage(self._camera_width if view.image is None else view.image.shape[1])
        # The detector counts from the middle of the first pixel, and Foxglove from its corner.
        outlines = [
            (str(tag.id), ((tag.corners + 0.5) * scale).round(1).tolist())
            for tag in view.detections
        ]
        if news := self._topics.is_news("detections", outlines):
            body = foxglove.image_annotations(time, outlines)
            yield self._topics.message(time, "detections", body)
        if view.image is not None and (news or time >= self._next_frame):
            self._next_frame = time + FRAME_PERIOD
            small = cv2.resize(view.image, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
            jpeg = cv2.imencode(".jpg", small, (cv2.IMWRITE_JPEG_QUALITY, JPEG_QUALITY))[1]
            body = foxglove.compressed_image(time, f"{self._name}/camera", jpeg.tobytes())
            yield self._topics.message(time, "camera", body)


def shrinkage(width: int) -> float:
    """The scale at which frames of this width are kept."""
    return 0.5 ** max(0, math.ceil(math.log2(width / FRAME_WIDTH)))


def _whole(seconds: float) -> int | None:
    return int(seconds) if math.isfinite(seconds) else None


def _mark(mark: Mark) -> Body:
    return {
        "kind": str(mark.kind),
        "points": [[round(float(value), 3) for value in point[:2]] for point in mark.points],
        "label": str(mark.label),
        "radius": float(mark.radius),
        "closed": bool(mark.closed),
    }


def _along(path: Floats) -> list[Pose]:
    """Enough of a path's points to draw it, each facing the way that it runs."""
    steps = np.diff(path, axis=0)
    if not len(steps):
        return [Pose(*point) for point in path.tolist()]
    headings = np.arctan2(steps[:, 1], steps[:, 0])
    _, kept = np.unique(np.hypot(*steps.T).cumsum() // PATH_STEP, return_index=True)
    rows = np.column_stack([path[[*kept, -1]], headings[[*kept, -1]]])
    return [Pose(*row) for row in rows.tolist()]
