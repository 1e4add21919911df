import base64
import json
import math
from contextlib import closing

import cv2
import numpy as np
import pytest

from saras.missions.results import RunSpec
from saras.missions.run import Run
from saras.navigation.marks import Mark
from saras.viewer.report import robots
from saras.viewer.report.run import RunReport


def position(pose):
    return pose["position"]["x"], pose["position"]["y"]


def test_the_believed_poses_agree_with_the_true_ones(recorded_rescue):
    run = recorded_rescue
    assert [solid["name"] for solid in run.state("/truth/solids")["solids"]] == ["seeker", "blind0"]
    seeker, blind = run.state("/truth/poses")["poses"]
    assert math.dist(position(run.state("/seeker/pose")["pose"]), position(seeker)) < 0.05
    assert math.dist(position(run.state("/seeker/tracked")["poses"][0]), position(blind)) < 0.08


def test_the_map_lies_on_the_true_walls(recorded_rescue):
    grid = recorded_rescue.state("/seeker/map")
    cells = np.frombuffer(base64.b64decode(grid["data"]), np.uint8).reshape(-1, grid["row_stride"])
    assert (cells == robots.COVERED).any()
    occupied = np.argwhere(cells == robots.OCCUPIED)[:, ::-1] + 0.5
    points = occupied * grid["cell_size"]["x"] + position(grid["pose"])
    walls = np.array(recorded_rescue.state("/run")["walls"])
    on_walls = np.linspace(walls[:, :2], walls[:, 2:], 200).reshape(-1, 2)
    gaps = np.linalg.norm(points[:, None] - on_walls, axis=2).min(axis=1)
    assert len(gaps) > 50 and np.median(gaps) < 0.03


def test_a_detection_outlines_a_tag_in_the_frame_of_its_time(recorded_rescue):
    found = [said for said in recorded_rescue.said("/seeker/detections") if said[1]["points"]]
    time, annotations = found[-1]
    jpeg = base64.b64decode(recorded_rescue.state("/seeker/camera", time)["data"])
    frame = cv2.imdecode(np.frombuffer(jpeg, np.uint8), cv2.IMREAD_GRAYSCALE)
    corners = np.array([(at["x"], at["y"]) for at in annotations["points"][0]["points"]], np.int32)
    inside = frame[cv2.fillConvexPoly(np.zeros_like(frame), corners, 1) > 0]
    assert frame.shape == (240, 320)
    assert inside.std() > 30  # black and white squares, where a wall is plain


def test_a_path_is_withdrawn_when_it_is_no_longer_followed(recorded_rescue):
    lengths = [len(path["poses"]) for _, path in recorded_rescue.said("/seeker/path0")]
    assert max(lengths) > 2 and lengths[-1] == 0


@pytest.mark.parametrize(("width", "kept"), [(160, 160), (320, 320), (640, 320), (1920, 240)])
def test_frames_are_halved_until_they_fit(width, kept):
    assert width * robots.shrinkage(width) == kept


def test_a_capability_may_mark_the_map():
    with closing(Run(RunSpec("rescue", "next_door", camera="geometric"))) as run:
        run.seekers[0].navigator.marks = lambda: [Mark("depot", np.array([[1.0, 2.0]]), "A", 0.3)]
        said = {message.topic: message.text for message in RunReport(run).opening()}
    mark = {"kind": "depot", "points": [[1, 2]], "label": "A", "radius": 0.3, "closed": False}
    assert mark in json.loads(said["/seeker/belief"])["marks"]
