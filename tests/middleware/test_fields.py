"""Messages built from a mission's values survive rclpy's own serialiser."""

import pytest
from rclpy.serialization import deserialize_message, serialize_message
from test_msgs import message_fixtures

from saras.drivers.ros import fields


@pytest.mark.parametrize(
    "name", ["BasicTypes", "Arrays", "BoundedSequences", "UnboundedSequences", "MultiNested"]
)
def test_every_kind_of_field_makes_the_round_trip(name):
    kind = fields.find_type(f"test_msgs/{name}", "msg")
    for message in message_fixtures.get_test_msg(name):
        built = fields.build(kind, fields.plain(message), "map")
        assert fields.plain(deserialize_message(serialize_message(built), kind)) == fields.plain(
            message
        )


@pytest.mark.parametrize(
    ("name", "values", "cause"),
    [
        ("geometry_msgs/Twist", {"linar": {}}, "Twist has no field 'linar'; did you mean 'linear'"),
        ("geometry_msgs/Twist", {"linear": {"x": "fast"}}, "linear.x: expected a number"),
        ("geometry_msgs/Twist", {"linear": 1}, "linear takes {x, y, z}, not 1"),
        ("geometry_msgs/Pose", [1], r"expected a pose as \[x, y, theta\]"),
        ("std_msgs/Bool", {"data": "yes"}, "expected true or false"),
        ("std_msgs/Float32", {"data": 1e39}, "does not fit a float32"),
        ("sensor_msgs/CameraInfo", {"k": [1, 2]}, "k: expected 9 items, not 2"),
        ("test_msgs/BoundedSequences", {"int8_values": [0] * 4}, "expected at most 3 items"),
        ("test_msgs/Strings", {"bounded_string_value": "x" * 23}, "expected a string<22>"),
        ("this/Thing", {}, "no package this with msg types"),
    ],
)
def test_a_wrong_value_is_refused_with_the_cause(name, values, cause):
    with pytest.raises(ValueError, match=cause):
        fields.build(fields.find_type(name, "msg"), values, "map")
