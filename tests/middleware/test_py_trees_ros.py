"""These need py_trees_ros itself, which comes only with a ROS distribution."""

import pytest
from std_msgs.msg import Int32, String

from saras.drivers.ros.node import LATCHED
from tests.middleware.cast import until
from tests.middleware.test_leaves import Counter

pytest.importorskip("py_trees_ros", reason="py_trees_ros is not installed, and is not on PyPI")


def leaf(behaviour, arguments, more=""):
    return f"py_trees_ros: {{behaviour: {behaviour}, with: {{{arguments}}}, {more}}}"


def test_a_watcher_is_streamed_the_tree(peer, perform):
    from py_trees_ros_interfaces.msg import BehaviourTree
    from py_trees_ros_interfaces.srv import OpenSnapshotStream

    snapshots, client = [], peer.create_client(OpenSnapshotStream, "/saras/snapshot_streams/open")
    request = OpenSnapshotStream.Request(topic_name="/watched")
    request.parameters.snapshot_period = 0.1
    done = peer.create_publisher(Int32, "done", 10)
    peer.create_subscription(BehaviourTree, "/watched", snapshots.append, 10)

    def watch():
        if snapshots:
            done.publish(Int32())
        elif client.service_is_ready() and not peer.count_publishers("/watched"):
            client.call_async(request)

    peer.create_timer(0.5, watch)
    assert perform("ros_wait: {name: watched, topic: done, type: std_msgs/Int32}").success
    (watched,) = [node for node in snapshots[0].behaviours if node.name == "watched"]
    assert watched.status == watched.RUNNING


def test_a_watcher_is_shown_the_blackboard_with_its_poses(peer, perform):
    from py_trees_ros_interfaces.srv import OpenBlackboardStream

    shown, done = [], peer.create_publisher(Int32, "done", 10)
    client = peer.create_client(OpenBlackboardStream, "/saras/blackboard_streams/open")
    peer.create_subscription(String, "/saras/blackboard_streams/_watcher_0", shown.append, LATCHED)
    asked = []

    def watch():
        if shown:
            done.publish(Int32())
        elif client.service_is_ready() and not asked:
            asked.append(client.call_async(OpenBlackboardStream.Request()))

    peer.create_timer(0.5, watch)
    assert perform("ros_wait: {topic: done, type: std_msgs/Int32}").success
    assert "home: Pose(x=0.0, y=0.0, theta=0.0)" in shown[0].data


def test_a_subscriber_writes_and_a_publisher_reads(peer, perform):
    numbers, heard = peer.create_publisher(Int32, "number", 10), []
    peer.create_timer(0.1, lambda: numbers.publish(Int32(data=7)))
    peer.create_subscription(Int32, "echo", heard.append, 10)
    int32 = "topic_type: std_msgs/Int32, qos_profile: reliable"
    listen = leaf(
        "subscribers.ToBlackboard",
        f"topic_name: number, {int32}, blackboard_variables: {{n: data}}",
        "wrote: $got",
    )
    speak = leaf(
        "publishers.FromBlackboard",
        f"topic_name: echo, {int32}, blackboard_variable: reply",
        "reads: {reply: {data: $got.n + 1}}",
    )
    speak_often = f"repeat: {{times: 5, child: {{sequence: [{speak}, wait: 0.2]}}}}"
    assert perform(f"sequence: [{listen}, {speak_often}]").success
    assert until(lambda: heard, "the reply", 5)[0].data == 8


def test_its_action_client_runs_a_goal(peer, perform):
    counter = Counter(peer)
    goal = "action_name: count, action_type: test_msgs/Fibonacci, action_goal: {order: 3}"
    assert perform(leaf("action_clients.FromConstant", goal)).success
    assert counter.endings == ["succeed"]


def test_an_unknown_behaviour_fails_with_a_hint(perform):
    reason = perform(leaf("subscribers.ToBlackbord", "")).reason
    assert reason.endswith("did you mean 'subscribers.ToBlackboard'?")
