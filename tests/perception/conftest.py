import numpy as np
import pytest

from saras.perception.camera import optical_frame
from saras.perception.observations import Detection


@pytest.fixture(scope="session")
def photograph():
    """The exact corners of those of a body's tags that face a camera."""

    def photograph(camera, mount, body, pose):
        for tag, corners in body.corners.items():
            on_robot = np.column_stack([pose.place(corners[:, :2]), corners[:, 2], np.ones(4)])
            seen = (on_robot @ np.linalg.inv(optical_frame(mount)).T)[:, :3]
            outward = np.cross(seen[1] - seen[0], seen[3] - seen[0])
            if outward @ seen[0] < -0.3 * np.linalg.norm(outward) * np.linalg.norm(seen[0]):
                yield Detection(tag, camera.project(seen))

    return photograph
