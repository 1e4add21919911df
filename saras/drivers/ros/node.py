"""One rclpy node, spun on the caller's thread between ticks, so that no callback races the tree."""

from collections.abc import Callable, Sequence
from typing import Any

from rclpy.context import Context
from rclpy.executors import SingleThreadedExecutor, TimeoutException
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from saras.drivers.live.clock import WallClock
from saras.files import InputError

SENSOR = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)  # matches any publisher
RELIABLE = QoSProfile(depth=10)
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)

CLOCK_PATIENCE = 10.0  # seconds to wait for the first /clock
_LONGEST_SPIN = 0.1  # Python sees a signal only between spins
_SOON = 1e-6


class RosNode:
    """Implements `Bus`. It has a context of its own, and leaves signals to its owner."""

    def __init__(
        self, name: str, namespace: str, arguments: Sequence[str], use_sim_time: bool = False
    ) -> None:
        self._context = Context()
        overrides = [Parameter("use_sim_time", value=True)] if use_sim_time else []
        try:
            self._context.init(["saras", *arguments])
            self.node = Node(
                name, context=self._context, namespace=namespace, parameter_overrides=overrides
            )
        except Exception as error:  # rclpy's own have no common base
            self._context.try_shutdown()
            cause = str(error).strip().partition(", at ")[0]
            raise InputError(f"ROS cannot start with {' '.join(arguments)!r}: {cause}") from None
        self._executor = SingleThreadedExecutor(context=self._context)
        self._executor.add_node(self.node)
        self._wall, self._interrupted = WallClock(), False
        self._simulated = bool(self.node.get_parameter("use_sim_time").value)
        if self._simulated and not self.spin_until(self.now, CLOCK_PATIENCE):
            self.close()
            raise InputError("use_sim_time is set, but nothing is published on /clock")

    def now(self) -> float:
        return (
            self.node.get_clock().now().nanoseconds / 1e9 if self._simulated else self._wall.now()
        )

    def stamp(self) -> Any:
        """The present, for a message's header."""
        return self.node.get_clock().now().to_msg()

    def wait_until(self, time: float) -> None:
        began, give_up = self.now(), self._wall.now() + _LONGEST_SPIN
        try:
            while (left := time - self.now()) > _SOON:
                if self.now() < began:
                    raise InputError("the simulated clock has gone back: start the run again")
                if self._interrupted and self._simulated and self._wall.now() > give_up:
                    break  # a paused simulator must not keep us from leaving
                self._spin(_LONGEST_SPIN if self._simulated else min(left, _LONGEST_SPIN))
            while self._spin(0.0):  # one pass over whatever is still waiting
                pass
        except KeyboardInterrupt:
            self._interrupted = True
            raise

    def spin_until(self, ready: Callable[[], object], seconds: float) -> bool:
        """Deliver messages until something is ready, or that much real time has passed."""
        deadline = self._wall.now() + seconds
        while not ready():
            if self._wall.now() >= deadline:
                return False
            self._spin(_LONGEST_SPIN / 5)
        return True

    def subscriber(self, kind: Any, topic: str, take: Callable[[Any], None]) -> Callable[[], Any]:
        """A function that subscribes, once a publisher is there to show which QoS it offers.

        No fixed QoS would both match every publisher and receive a latched message.
        """
        subscription = None

        def subscribe() -> Any:
            nonlocal subscription
            name = self.node.resolve_topic_name(topic)
            if subscription is None and (found := self.node.get_publishers_info_by_topic(name)):
                offers = [publisher.qos_profile for publisher in found]
                qos = SENSOR
                if all(offer.reliability == ReliabilityPolicy.RELIABLE for offer in offers):
                    latched = all(offer.durability == LATCHED.durability for offer in offers)
                    qos = LATCHED if latched else RELIABLE
                subscription = self.node.create_subscription(kind, topic, take, qos)
            return subscription

        return subscribe

    def close(self) -> None:
        self._executor.shutdown(timeout_sec=0)
        self.node.destroy_node()
        self._context.try_shutdown()

    def _spin(self, timeout: float) -> bool:
        """Run one callback, if one is ready in time."""
        try:
            task, _, _ = self._executor.wait_for_ready_callbacks(timeout_sec=timeout)
        except TimeoutException:
            return False
        task()
        if error := task.exception():
            raise error
        return True
