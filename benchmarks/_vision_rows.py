"""Perception's rows in the table of results on real data."""

import math
import re

import numpy as np
import yaml

from benchmarks._camera_bench import Bench
from benchmarks.support import shared_data
from saras.perception.camera import CameraModel
from saras.perception.detector import detect
from saras.perception.pictures import read_picture
from saras.perception.tag_pose import tag_pose


def rotation_errors(folder):
    """Degrees between each photo's stated turn and the one measured; infinite if unread."""
    setup = yaml.safe_load((folder / "test_info.yaml").read_text())["rotation_test"]
    camera = CameraModel(setup["width"], setup["height"], np.array(setup["K"]))
    for path in sorted(folder.glob("test_image_rotation_*.png")):
        stated = int(re.search(r"-?\d+$", path.stem)[0])
        tags = detect(read_picture(path), "tag36h11")
        yaws = [math.degrees(tag_pose(tag, camera, setup["tag_size"]).angles[0]) for tag in tags]
        yield max((abs(yaw + stated) for yaw in yaws), default=math.inf)


def rows():
    """(what, measured, target). The photographs' rows need the public data."""
    if data := shared_data():
        errors = list(rotation_errors(data / "tag_photos"))
        yield f"Rotation photos ({len(errors)}): worst error", f"{max(errors):.1f} deg", "5 deg"
        tags = detect(read_picture(data / "tag_photos" / "standard41h12.jpg"), "tagStandard41h12")
        yield "41h12 photo: ids read", ", ".join(str(tag.id) for tag in tags) or "none", "123"
    survey = Bench("rendered").survey(0.5, 360)
    yield (
        "Rendered frames at 0.5 m, 360 headings: mean heading error",
        f"{survey.heading.mean():.2f} deg ({100 * survey.found:.0f} % read)",
        "under 1 deg (published, on a real camera: 2.2)",
    )
