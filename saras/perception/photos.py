"""Everything that can be told about the tags in a picture file."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from saras.files import InputError
from saras.geometry import Floats
from saras.perception.camera import CalibrationWarning, CameraModel
from saras.perception.detector import detect_at_every_scale
from saras.perception.observations import Detection, Image
from saras.perception.pictures import read_picture, save_marked
from saras.perception.tag_pose import TagPose, tag_pose

# An origin and the tips of its axes, in tag sizes. The third points out of the tag, to be seen.
AXES = np.array([[0, 0, 0], [0.5, 0, 0], [0, 0.5, 0], [0, 0, -0.5]])


class Intrinsics(NamedTuple):
    """A lens without distortion, for pictures of whatever size."""

    fx: float
    fy: float
    cx: float
    cy: float

    @classmethod
    def parse(cls, text: str) -> "Intrinsics":
        try:
            lens = cls(*map(float, text.replace(",", " ").split()))
        except (TypeError, ValueError):
            raise InputError(f"intrinsics are four numbers, fx,fy,cx,cy, not '{text}'") from None
        if not all(0 < number < math.inf for number in lens):
            raise InputError(f"intrinsics are positive numbers of pixels, not '{text}'")
        return lens

    def camera(self, image: Image) -> CameraModel:
        matrix = np.array([[self.fx, 0, self.cx], [0, self.fy, self.cy], [0, 0, 1]])
        camera = CameraModel(image.shape[1], image.shape[0], matrix)
        if doubt := camera.doubt():
            warnings.warn(doubt, CalibrationWarning, stacklevel=2)
        return camera


class Found(NamedTuple):
    family: str
    detection: Detection
    pose: TagPose | None


@dataclass(frozen=True)
class Photo:
    """A picture and its tags, which have poses if the camera is known."""

    path: Path
    image: Image
    camera: CameraModel | None
    size: float
    tags: tuple[Found, ...]

    def as_text(self) -> str:
        lines = [f"{self.path}: {len(self.tags)} tag{'' if len(self.tags) == 1 else 's'}"]
        for family, tag, pose in self.tags:
            lines.append(
                f"  {family} id {tag.id}  centre ({tag.centre[0]:.1f}, {tag.centre[1]:.1f})"
            )
            if pose:
                lines[-1] += _describe(pose)
        return "\n".join(lines)

    def as_json(self) -> dict[str, Any]:
        tags = [
            {
                "family": family,
                "id": tag.id,
                "centre": tag.centre.round(3).tolist(),
                "corners": tag.corners.round(3).tolist(),
                "pose": pose and _plain(pose, self.size),
            }
            for family, tag, pose in self.tags
        ]
        height, width = self.image.shape
        return {"image": str(self.path), "width": width, "height": height, "tags": tags}

    def draw(self, path: Path) -> None:
        save_marked(path, self.image, [(tag, self._axes(pose)) for _, tag, pose in self.tags])

    def _axes(self, pose: TagPose | None) -> Floats | None:
        if pose is None or self.camera is None:
            return None
        return self.camera.project(pose.place(self.size * AXES))


def examine(
    path: Path, families: Sequence[str], lens: CameraModel | Intrinsics | None, size: float
) -> Photo:
    """Read a picture and find its tags of these families, whose corners are `size` apart."""
    image = read_picture(path)
    camera = lens.camera(image) if isinstance(lens, Intrinsics) else lens
    if camera and (cause := camera.mismatch(image)):
        raise InputError(cause, path)
    tags = tuple(
        Found(family, tag, tag_pose(tag, camera, size) if camera else None)
        for family in families
        for tag in detect_at_every_scale(image, family)
    )
    return Photo(path, image, camera, size, tags)


def drawing_paths(images: Sequence[Path], wanted: Path) -> list[Path]:
    """Where to save each marked picture: in the one PNG file named, or in a folder."""
    if wanted.suffix.lower() in (".png", ".jpg", ".jpeg"):
        if len(images) > 1:
            raise InputError("holds only one picture: name a folder, to draw several", wanted)
        if wanted.resolve() == images[0].resolve():
            raise InputError("is the picture being read: draw to another file", wanted)
        return [wanted]
    stems = [image.stem for image in images]
    if len(set(stems)) < len(stems):
        stems = [f"{number}_{stem}" for number, stem in enumerate(stems, start=1)]
    return [wanted / f"{stem}_tags.png" for stem in stems]


def _describe(pose: TagPose) -> str:
    x, y, z = pose.translation
    yaw, pitch, roll = map(math.degrees, pose.angles)
    return (
        f"  x {x:.3f} y {y:.3f} z {z:.3f} m  yaw {yaw:.1f} pitch {pitch:.1f} roll {roll:.1f} deg"
        f"  error {pose.error:.2f} px{'  ambiguous' if pose.ambiguous else ''}"
    )


def _plain(pose: TagPose, size: float) -> dict[str, Any]:
    return {
        "size": size,
        "translation": pose.translation.round(5).tolist(),
        "rotation": pose.rotation.round(6).tolist(),
        **dict(zip(("yaw", "pitch", "roll"), np.round(pose.angles, 5).tolist(), strict=True)),
        "error": round(pose.error, 3),
        "ambiguous": pose.ambiguous,
    }
