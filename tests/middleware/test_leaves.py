"""The ROS leaves, against plain rclpy servers."""

import threading
import time

import pytest
from geometry_msgs.msg import PoseStamped, Twist
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from sensor_msgs.msg import BatteryState
from std_msgs.msg import String
from std_srvs.srv import SetBool
from test_msgs.action import Fibonacci

from saras.drivers.ros.node import LATCHED, SENSOR
from tests.middleware.cast import until

COUNT = "{action: count, type: test_msgs/action/Fibonacci, goal: {order: %d}, result: $result}"


class Counter:
    """Counts to `order`, at 100 a second. It rejects a negative goal and aborts a goal of 0."""

    def __init__(self, node):
        self.asked, self.may_acknowledge = threading.Event(), threading.Event()
        self.may_acknowledge.set()
        self.endings = []
        ActionServer(
            node,
            Fibonacci,
            "count",
            self._execute,
            callback_group=ReentrantCallbackGroup(),
            goal_callback=self._consider,
            cancel_callback=lambda goal: CancelResponse.ACCEPT,
        )

    def _consider(self, goal):
        self.asked.set()
        self.may_acknowledge.wait(30)
        return GoalResponse.REJECT if goal.order < 0 else GoalResponse.ACCEPT

    def _execute(self, goal):
        counted = []
        while len(counted) < goal.request.order and not goal.is_cancel_requested:
            counted.append(len(counted))
            time.sleep(0.01)
        ending = "canceled" if goal.is_cancel_requested else "succeed" if counted else "abort"
        getattr(goal, ending)()
        self.endings.append(ending)
        return Fibonacci.Result(sequence=counted)


def test_a_message_reaches_a_subscriber_though_the_mission_ends_at_once(peer, perform):
    heard = []
    peer.create_subscription(PoseStamped, "goal", heard.append, 10)
    tree = (
        "ros_publish: {topic: goal, type: geometry_msgs/PoseStamped, message: [1, 20 cm, 180 deg]}"
    )
    assert perform(tree).success
    (message,) = until(lambda: heard, "the message", 5)
    assert message.header.frame_id == "map"
    assert (message.pose.position.y, message.pose.orientation.z) == pytest.approx((0.2, 1.0))


def test_a_wait_passes_over_best_effort_messages_until_one_matches(peer, perform):
    publisher, levels = peer.create_publisher(BatteryState, "battery", SENSOR), iter(range(10**6))
    peer.create_timer(0.02, lambda: publisher.publish(BatteryState(voltage=next(levels) % 20 / 10)))
    wait = "{topic: battery, type: sensor_msgs/BatteryState, matching: {voltage: 1.3}, message: $m}"
    assert perform(f"sequence: [ros_wait: {wait}, script_condition: 'm.voltage > 1.29']").success


def test_a_wait_takes_a_latched_message(peer, perform):
    publisher = peer.create_publisher(String, "orders", LATCHED)
    publisher.publish(String(data="go"))
    assert perform("ros_wait: {topic: orders, type: std_msgs/String, matching: {data: go}}").success


@pytest.mark.parametrize(("data", "reason"), [("true", ""), ("false", "lamp refused: it is stuck")])
def test_a_service_is_called_and_its_refusal_fails_the_leaf(peer, perform, data, reason):
    def answer(request, response):
        return SetBool.Response(success=request.data, message="it is stuck")

    peer.create_service(SetBool, "lamp", answer)
    result = perform(
        f"ros_service: {{service: lamp, type: std_srvs/SetBool, request: {{data: {data}}}}}"
    )
    assert (result.success, result.reason) == (not reason, reason)


def test_an_action_gives_its_result(peer, perform):
    Counter(peer)
    check = "script_condition: 'result.sequence == [0, 1, 2]'"
    assert perform(f"sequence: [ros_action: {COUNT % 3}, {check}]").success


@pytest.mark.parametrize(("order", "outcome"), [(-1, "rejected"), (0, "aborted")])
def test_a_goal_that_does_not_succeed_fails_the_leaf(peer, perform, order, outcome):
    Counter(peer)
    assert perform(f"ros_action: {COUNT % order}").reason == f"the goal of count was {outcome}"


@pytest.mark.parametrize("acknowledged", [True, False])
def test_a_halt_cancels_the_goal_though_the_mission_ends_with_it(peer, perform, acknowledged):
    counter, cues = Counter(peer), peer.create_publisher(String, "cue", 10)
    if not acknowledged:
        counter.may_acknowledge.clear()
    peer.create_timer(0.5, lambda: counter.asked.is_set() and cues.publish(String()))
    race = f"[ros_action: {COUNT % 3000}, ros_wait: {{topic: cue, type: std_msgs/String}}]"
    tree = f"parallel: {{success_count: 1, children: {race}}}"
    assert perform(tree, finished=counter.may_acknowledge.set).success
    assert until(lambda: counter.endings, "the goal's end", 10) == ["canceled"]


def test_the_wheels_are_left_to_an_action_that_drives_them(peer, perform):
    commands = []
    peer.create_subscription(Twist, "cmd_vel", commands.append, 10)
    Counter(peer)
    assert perform(f"ros_action: {COUNT % 100}").success
    assert commands in ([], [Twist()])  # the stop that ends every run may have arrived


@pytest.mark.parametrize(
    ("leaf", "reason"),
    [
        ("ros_publish: {topic: a, type: std_msgs/Strin}", "did you mean 'String'?"),
        ("ros_publish: {topic: a b, type: std_msgs/String}", "topic name must not contain"),
        ("ros_publish: {topic: a, type: std_msgs/Int8, message: {data: 200}}", "from -128 to 127"),
        ("ros_action: {action: a, type: no_msgs/Go}", "is it installed and sourced?"),
        ("ros_service: {service: a, type: std_srvs/Empty, patience: 0.2}", "within 0.2 s"),
    ],
)
def test_a_mistake_fails_the_leaf_with_its_cause(perform, leaf, reason):
    result = perform(leaf)
    assert result.outcome == "failure"
    assert reason in result.reason
