import contextlib
import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from saras.drivers.logs.reader import read_log
from saras.files import InputError

rosbag2 = pytest.importorskip("rosbags.rosbag2")
typesys = pytest.importorskip("rosbags.typesys")

TYPES = typesys.get_typestore(typesys.Stores.ROS2_HUMBLE)
SCANS = 40
BACKWARDS, UPSIDE_DOWN = (0, 0, 1, 0), (1, 0, 0, 0)


def make(kind, *fields):
    return TYPES.types[kind.replace("/", "/msg/")](*fields)


def header(second, frame):
    return make("std_msgs/Header", make("builtin_interfaces/Time", second, 0), frame)


def tf(second, parent, child, x, turn=(0, 0, 0, 1)):
    parts = make("geometry_msgs/Vector3", x, 0, 0), make("geometry_msgs/Quaternion", *turn)
    transform = make("geometry_msgs/Transform", *parts)
    link = make("geometry_msgs/TransformStamped", header(second, parent), child, transform)
    return make("tf2_msgs/TFMessage", [link])


def odometry(second):
    parts = make("geometry_msgs/Point", second, 0, 0), make("geometry_msgs/Quaternion", 0, 0, 0, 1)
    pose = make(
        "geometry_msgs/PoseWithCovariance", make("geometry_msgs/Pose", *parts), np.zeros(36)
    )
    still = make("geometry_msgs/Twist", *[make("geometry_msgs/Vector3", 0, 0, 0)] * 2)
    twist = make("geometry_msgs/TwistWithCovariance", still, np.zeros(36))
    return make("nav_msgs/Odometry", header(second, "odom"), "base_footprint", pose, twist)


def scan(second):
    """One return, 2 m to the lidar's left."""
    ranges = np.array([np.inf, 2, np.nan, 0], np.float32)
    fields = 0, 4.7, math.pi / 2, 0, 0, 0.0, 9, ranges, np.zeros(0, np.float32)
    return make("sensor_msgs/LaserScan", header(second, "laser"), *fields)


def record(folder, storage="MCAP", *, turn=BACKWARDS, lidars=("/scan",), by_tf=False, packing=None):
    messages = [("/tf_static", tf(0, "base_footprint", "base_link", 0.04))]
    messages += [("/tf_static", tf(0, "base_link", "laser", 0.06, turn))] if turn else []
    for second in range(SCANS):
        moved = tf(second, "odom", "base_footprint", second) if by_tf else odometry(second)
        messages += [("/tf" if by_tf else "/odom", moved), *((t, scan(second)) for t in lidars)]
    writer = rosbag2.Writer(
        folder / "bag", version=8, storage_plugin=rosbag2.StoragePlugin[storage]
    )
    if packing:
        writer.set_compression(rosbag2.CompressionMode[packing], rosbag2.CompressionFormat.ZSTD)
    with writer:
        kinds = {topic: message.__msgtype__ for topic, message in messages}
        links = {t: writer.add_connection(t, kind, typestore=TYPES) for t, kind in kinds.items()}
        for count, (topic, message) in enumerate(messages):
            writer.write(links[topic], count, TYPES.serialize_cdr(message, kinds[topic]))
    return folder / "bag"


@pytest.fixture(scope="module", params=["MCAP", "SQLITE3"])
def stored(request, tmp_path_factory):
    return next(record(tmp_path_factory.mktemp("bag"), request.param).glob("bag*"))


@pytest.mark.parametrize(
    ("storage", "packing"),
    [*product(["MCAP", "SQLITE3"], [None, "FILE", "MESSAGE"]), ("MCAP", "STORAGE")],
)
def test_every_storage_gives_the_same_recording(tmp_path, storage, packing):
    bag = record(tmp_path, storage, packing=packing)
    for path in (bag, *bag.iterdir()):
        log = read_log(path)
        assert [scan.stamp for scan in log.scans] == [pose.x for pose in log.odometry]
        assert (len(log.scans), log.warnings) == (SCANS, [])


@pytest.mark.parametrize("turn", [BACKWARDS, UPSIDE_DOWN])
def test_tf_gives_the_odometry_and_the_lidars_mount(tmp_path, turn):
    log = read_log(record(tmp_path, turn=turn, by_tf=True))
    assert log.odometry[7] == (7, 0, 0)
    assert log.scans[0].points == pytest.approx(np.array([[0.1, -2]]), abs=1e-6)


def test_an_unknown_mount_gets_a_warning(tmp_path):
    assert "from base_footprint to laser" in read_log(record(tmp_path, turn=None)).warnings[0]


def test_one_of_two_lidars_must_be_chosen(tmp_path):
    bag = record(tmp_path, lidars=("/front", "/rear"))
    with pytest.raises(InputError, match="--scan-topic; the bag has /front, /rear"):
        read_log(bag)
    assert len(read_log(bag, scan_topic="rear").scans) == SCANS


def test_a_bag_without_scans_says_so(tmp_path):
    with pytest.raises(InputError, match="holds no sensor_msgs/msg/LaserScan"):
        read_log(record(tmp_path, lidars=()))


@settings(max_examples=25)
@given(st.floats(0.6, 0.99))
def test_a_truncated_bag_gives_what_it_holds_and_a_warning(read, stored, share):
    log = read(stored.read_bytes()[: int(share * stored.stat().st_size)])
    assert [scan.stamp for scan in log.scans[:5]] == [0, 1, 2, 3, 4]
    assert any("truncated" in warning for warning in log.warnings)


@settings(max_examples=40)
@given(st.floats(0, 1), st.binary(min_size=1, max_size=12))
def test_damage_gives_sound_poses_or_an_input_error(read, stored, share, junk):
    whole = stored.read_bytes()
    at = int(share * len(whole))
    with contextlib.suppress(InputError):
        log = read(whole[:at] + junk + whole[at + len(junk) :])
        assert np.isfinite([*filter(None, log.odometry)]).all()
