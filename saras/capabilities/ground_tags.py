"""The tags that lie on the ground, placed on the map from each frame.

The nest's markers are at known places, so they put right the robot's own position.
"""

import math

import numpy as np

from saras.drivers.equipment import Equipment
from saras.drivers.protocols import TagSensor
from saras.drivers.site import Site
from saras.geometry import Mount, Pose
from saras.navigation.localiser import Localiser
from saras.navigation.motion import Clock
from saras.perception.ground import GroundProjection

FRESH = 0.5  # seconds for which a frame says what is in sight


class GroundTags(Equipment):
    """`resources` are those of the latest usable frame, and `gaze` is where it was aimed."""

    def __init__(
        self,
        camera: TagSensor,
        mount: Mount,
        site: Site,
        localiser: Localiser,
        clock: Clock,
    ) -> None:
        self.resources: dict[int, Pose] = {}
        self.gaze: Pose | None = None  # in the tick in which the frame is new
        self._camera, self._mount = camera, mount
        self._site, self._localiser, self._clock = site, localiser, clock
        self._ground: GroundProjection | None = None
        self._aim = Pose(0.0, 0.0)
        self._stamp = self._nest_stamp = -math.inf

    @property
    def nest_unseen_for(self) -> float:
        return self._clock.now() - self._nest_stamp

    def nearest(self) -> Pose | None:
        """The nearest resource in sight."""
        if not self.resources or self._clock.now() - self._stamp > FRESH:
            return None
        return min(self.resources.values(), key=self._localiser.pose.distance_to)

    def sense(self) -> None:
        self.gaze, view = None, self._camera.view()
        if not view or not view.usable or view.stamp <= self._stamp:
            return
        if ground := self._projection():
            self._stamp, seen = view.stamp, ground.tags(view.detections)
            pose, wanted = self._locate(seen), self._site.resources
            self.resources = {tag: pose @ place for tag, place in seen.items() if tag in wanted}
            self.gaze = pose @ self._aim

    def _projection(self) -> GroundProjection | None:
        model = self._camera.model()
        if model and (self._ground is None or self._ground.model is not model):
            self._ground = GroundProjection(model, self._mount)
            middle = self._ground.points(model.matrix[None, :2, 2])[0]
            self._aim = Pose(*np.nan_to_num(middle).tolist())
        return self._ground

    def _locate(self, seen: dict[int, Pose]) -> Pose:
        """The robot's pose in the frame, moved so that the nearest marker is where it should be."""
        pose, markers = self._localiser.pose_at(self._stamp), self._site.markers
        if known := [tag for tag in seen if tag in markers]:
            tag = min(known, key=lambda tag: seen[tag].x)
            true, believed = markers[tag], pose @ seen[tag]
            pose = Pose(pose.x + true.x - believed.x, pose.y + true.y - believed.y, pose.theta)
            self._localiser.fix(self._stamp, pose)
            self._nest_stamp = self._stamp
        return pose
