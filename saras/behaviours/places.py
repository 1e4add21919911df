"""Leaves that work out a pose."""

from saras.geometry import Pose
from saras.trees import Action, Input, Output, Status


class OffsetPose(Action):
    """Give the pose that lies at `by` in the frame of another: x ahead of it, and y to its left."""

    from_: Input[Pose]
    by: Input[Pose]
    pose: Output[Pose]

    def step(self) -> Status:
        self.pose = self.from_ @ self.by
        return Status.SUCCESS
