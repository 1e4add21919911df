import enum
import json
from dataclasses import dataclass

import numpy as np
import pytest

from saras.geometry import Disc, Pose
from saras.viewer.report.messages import Message
from saras.viewer.report.values import LONGEST, Descriptions, describe


@dataclass
class Route:
    points: object


class Opaque:
    pass


class Touchy:
    def __str__(self):
        raise RuntimeError


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (None, "null"),
        (np.bool_(True), "true"),
        (1234.56789, "1234.568"),
        (100.0, "100"),
        (2e-7, "2e-07"),
        (float("nan"), "nan"),
        ([Pose(1.0, 0.25)], "[[1, 0.25, 0]]"),
        (Disc(0.5, 1.0, 2.0), "Disc(x=0.5, y=1, radius=2)"),
        (enum.Enum("Side", "left").left, "left"),
        (Route(np.zeros((500, 2))), "Route(points=array(500, 2))"),
        (list(range(10**5)), "[0, 1, 2, 3, 4, 5, ...]"),
        ({"a": ["b"]}, "{'a': ['b']}"),
        (Opaque(), "Opaque"),
        (Touchy(), "Touchy"),
    ],
)
def test_a_value_reads_as_a_short_line(value, text):
    assert describe(value) == text


def test_a_long_or_endless_value_is_cut():
    endless = []
    endless.append(endless)
    assert describe(endless) == "[[[[...]]]]"
    assert len(describe("x" * 10**6)) == LONGEST


def test_replacing_changing_in_place_and_deleting_are_each_told_once():
    values, descriptions = {"count": 1, "stops": [], "gone": None}, Descriptions()
    assert descriptions.changes_in(values) == {"count": "1", "stops": "[]", "gone": "null"}
    values["count"] = 2
    values["stops"].append(3)
    del values["gone"]
    assert descriptions.changes_in(values) == {"count": "2", "stops": "[3]", "gone": None}
    assert descriptions.changes_in(values) == {}


@pytest.mark.parametrize(
    ("value", "read"),
    [(float("inf"), None), (Pose(np.float64(1), 2), [1, 2, 0]), ("caf\udce9", "caf\udce9")],
    ids=["infinity", "pose", "undecodable"],
)
def test_a_message_is_json_whatever_it_holds(value, read):
    line = Message.of(1.5, "/a", {"x": value}).line().encode()
    assert json.loads(line) == [1.5, "/a", {"x": read}]
