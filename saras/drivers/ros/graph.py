"""The `Ros` capability: topics, services and actions, by name."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from rclpy.action import ActionClient
from rclpy.exceptions import NameValidationException
from rclpy.validate_topic_name import validate_topic_name

from saras.drivers.middleware import Errand, ErrandFailed, Ros
from saras.drivers.ros import fields
from saras.drivers.ros.goal import Goal
from saras.drivers.ros.node import LATCHED, RELIABLE, RosNode
from saras.drivers.ros.py_trees_ros_bridge import GuestBehaviour

DISCOVERY = 1.0  # seconds for which a new publisher waits for a first subscriber
CANCELLING = 5.0  # seconds for which closing waits until halted goals have been cancelled


@dataclass
class _Mailbox:
    """A subscription, which outlives its leaves so that the last message is at hand."""

    subscribe: Callable[[], Any] = lambda: None
    last: Any = None


class RosGraph(Ros):
    def __init__(self, ros: RosNode, map_frame: str) -> None:
        self._ros, self._node, self._frame = ros, ros.node, map_frame
        self._made: dict[tuple[object, ...], Any] = {}
        self._readers: dict[object, tuple[_Mailbox, list[Any]]] = {}
        self._cancelling: list[Goal] = []

    def publish(self, topic: str, kind: str, message: object, latched: bool) -> Errand:
        with _mistakes(topic):
            cls, qos = fields.find_type(kind, "msg"), LATCHED if latched else RELIABLE
            built = fields.build(cls, message, self._frame)
            publisher, born = self._once(
                ("publisher", topic, cls, latched),
                lambda: (self._node.create_publisher(cls, topic, qos), time.monotonic()),
            )
        while not publisher.get_subscription_count() and time.monotonic() < born + DISCOVERY:
            yield f"looking for subscribers to {topic}"
        publisher.publish(built)

    def receive(self, topic: str, kind: str, matching: object, fresh: bool) -> Errand:
        with _mistakes(topic):
            cls = fields.find_type(kind, "msg")
            example = fields.build(cls, matching, self._frame)
        mailbox = self._once(("mailbox", topic, cls), lambda: self._mailbox(topic, cls))
        unread = [] if fresh or mailbox.last is None else [mailbox.last]
        reader = object()
        self._readers[reader] = mailbox, unread
        try:
            while True:
                while unread:
                    if fields.agree(message := unread.pop(0), example, matching):
                        return fields.plain(message)
                with _mistakes(topic):
                    subscribed = mailbox.subscribe()
                yield f"waiting on {topic}" if subscribed else f"nothing publishes {topic}"
        finally:
            del self._readers[reader]

    def call(self, service: str, kind: str, request: object, patience: float) -> Errand:
        with _mistakes(service):
            cls = fields.find_type(kind, "srv")
            built = fields.build(cls.Request, request, self._frame)
            client = self._once(
                ("client", service, cls), lambda: self._node.create_client(cls, service)
            )
        yield from self._find_server(service, client.service_is_ready, patience)
        answer = client.call_async(built)
        try:
            yield from _while_served(service, client.service_is_ready, answer.done)
        finally:
            client.remove_pending_request(answer)
        return fields.plain(answer.result())

    def perform(self, action: str, kind: str, goal: object, patience: float) -> Errand:
        with _mistakes(action):
            cls = fields.find_type(kind, "action")
            built = fields.build(cls.Goal, goal, self._frame)
            client = self._once(
                ("action", action, cls), lambda: ActionClient(self._node, cls, action)
            )
        yield from self._find_server(action, client.server_is_ready, patience)
        sent = Goal(client, built)
        try:
            yield from _while_served(action, client.server_is_ready, lambda: sent.outcome)
        except GeneratorExit:
            sent.cancel()
            self._cancelling = [each for each in (*self._cancelling, sent) if not each.settled]
            raise
        if sent.outcome != "succeeded":
            raise ErrandFailed(f"the goal of {action} was {sent.outcome}")
        return fields.plain(sent.result)

    def behave(
        self, owner: object, name: str, arguments: Mapping[str, Any], keys: Mapping[str, Any]
    ) -> Errand:
        with _mistakes():
            guest = self._once(("behaviour", owner), lambda: GuestBehaviour(self._ros, self._frame))
            guest.prepare(name, arguments, keys)
        return (yield from guest.run())

    def close(self) -> None:
        self._ros.spin_until(lambda: all(goal.settled for goal in self._cancelling), CANCELLING)
        for made in self._made.values():
            if isinstance(made, ActionClient):
                made.destroy()

    def _once(self, key: tuple[object, ...], make: Callable[[], Any]) -> Any:
        if key not in self._made:
            self._made[key] = make()
        return self._made[key]

    def _mailbox(self, topic: str, cls: Any) -> _Mailbox:
        mailbox = _Mailbox()

        def deliver(message: Any) -> None:
            mailbox.last = message
            for source, unread in self._readers.values():
                if source is mailbox:
                    unread.append(message)

        mailbox.subscribe = self._ros.subscriber(cls, topic, deliver)
        return mailbox

    def _find_server(self, name: str, ready: Callable[[], bool], patience: float) -> Iterator[str]:
        deadline = self._ros.now() + patience
        while not ready():
            if self._ros.now() >= deadline:
                raise ErrandFailed(f"no server of that type offered {name} within {patience:g} s")
            yield f"looking for {name}"


def _while_served(name: str, ready: Callable[[], bool], done: Callable[[], Any]) -> Iterator[str]:
    while not done():
        if not ready():
            raise ErrandFailed(f"the server of {name} has gone")
        yield f"waiting for {name}"


@contextmanager
def _mistakes(name: str | None = None) -> Iterator[None]:
    """A wrong name, type or field fails the leaf. rclpy's own refusals are RuntimeErrors."""
    try:
        if name is not None:
            validate_topic_name(name)
        yield
    except (ValueError, RuntimeError, NameValidationException) as error:
        raise ErrandFailed(str(error).strip().splitlines()[0].rstrip(":")) from None
