"""Poses, maps and frames in the shapes of Foxglove's schemas."""

import base64
import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from saras.geometry import Pose
from saras.viewer.report.messages import Body

_UINT8, _LINE_LOOP = 1, 2
_GREEN = {"r": 0.2, "g": 0.9, "b": 0.5, "a": 1.0}
_CLEAR = {"r": 0.0, "g": 0.0, "b": 0.0, "a": 0.0}


def pose_in_frame(time: float, pose: Pose) -> Body:
    return {**_header(time), "pose": _pose(pose)}


def poses_in_frame(time: float, poses: Iterable[Pose]) -> Body:
    return {**_header(time), "poses": [_pose(pose) for pose in poses]}


def grid(time: float, cells: NDArray[np.uint8], origin: Pose, resolution: float) -> Body:
    return {
        **pose_in_frame(time, origin),
        "column_count": cells.shape[1],
        "cell_size": {"x": resolution, "y": resolution},
        "row_stride": cells.shape[1],
        "cell_stride": 1,
        "fields": [{"name": "cell", "offset": 0, "type": _UINT8}],
        "data": base64.b64encode(cells.tobytes()).decode(),
    }


def compressed_image(time: float, frame: str, jpeg: bytes) -> Body:
    return {**_header(time, frame), "format": "jpeg", "data": base64.b64encode(jpeg).decode()}


def image_annotations(time: float, outlines: Sequence[tuple[str, list[list[float]]]]) -> Body:
    """Each outline is a label and corners in pixels."""
    stamp = {"timestamp": _timestamp(time)}
    line = {"outline_color": _GREEN, "outline_colors": [], "fill_color": _CLEAR, "thickness": 1}
    lettering = {"font_size": 10, "text_color": _GREEN, "background_color": _CLEAR}
    return {
        **stamp,
        "circles": [],
        "points": [
            {**stamp, **line, "type": _LINE_LOOP, "points": [{"x": x, "y": y} for x, y in corners]}
            for _, corners in outlines
        ],
        "texts": [
            {**stamp, **lettering, "text": label, "position": _top_left(corners)}
            for label, corners in outlines
        ],
    }


def _top_left(corners: list[list[float]]) -> Body:
    return {"x": min(x for x, _ in corners), "y": min(y for _, y in corners)}


def _header(time: float, frame: str = "map") -> Body:
    return {"timestamp": _timestamp(time), "frame_id": frame}


def _timestamp(time: float) -> Body:
    sec, nsec = divmod(round(time * 1e9), 10**9)
    return {"sec": sec, "nsec": nsec}


def _pose(pose: Pose) -> Body:
    z, w = round(math.sin(pose.theta / 2), 4), round(math.cos(pose.theta / 2), 4)
    return {
        "position": {"x": round(float(pose.x), 4), "y": round(float(pose.y), 4), "z": 0},
        "orientation": {"x": 0, "y": 0, "z": z, "w": w},
    }
