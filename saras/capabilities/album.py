"""Pictures from the camera, kept as files whose names say who took them, where and facing how."""

import math
from collections.abc import Callable, Iterator
from pathlib import Path

from PIL import Image

from saras.capabilities.output_files import OutputFiles
from saras.drivers.equipment import Equipment
from saras.files import InputError
from saras.geometry import Pose
from saras.navigation.marks import Mark
from saras.perception.observations import View


class Album(Equipment):
    """`taken` holds the robot's pose at each picture."""

    def __init__(
        self, name: str, view: Callable[[], View | None], pose_at: Callable[[float], Pose]
    ) -> None:
        self.taken: list[Pose] = []
        self._name, self._view, self._pose_at = name, view, pose_at

    def keep(self, folder: str, files: OutputFiles) -> Path | None:
        """Write the latest frame. None if it is unusable, or the camera gives tags but no image."""
        view = self._view()
        if view is None or view.image is None or not view.usable:
            return None
        pose = self._pose_at(view.stamp)
        where = f"x{pose.x:.2f}_y{pose.y:.2f}_{round(math.degrees(pose.theta)) % 360}deg"
        path = files.claim(str(Path(folder, f"{self._name}_{len(self.taken):03}_{where}.png")))
        try:
            Image.fromarray(view.image).save(path, compress_level=1)
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror or error}", path) from None
        self.taken.append(pose)
        return path

    def marks(self) -> Iterator[Mark]:
        return (Mark("picture", [pose]) for pose in self.taken)
