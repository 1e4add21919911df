"""Leaves that reach any ROS 2 topic, service or action by the name of its type."""

from typing import Any

from saras.drivers.middleware import Errand, ErrandFailed, Ros
from saras.trees import Action, Input, Output, Status, Uses
from saras.units import Seconds


class RosLeaf(Action, abstract=True):
    """Runs one errand, and cancels it on a halt."""

    ros: Uses[Ros]

    def errand(self) -> Errand:
        raise NotImplementedError

    def start(self) -> None:
        self._errand = self.errand()

    def step(self) -> Status:
        try:
            self.feedback_message = next(self._errand)
        except StopIteration:
            self.feedback_message = ""
            return Status.SUCCESS
        except ErrandFailed as failure:
            return self.fail(str(failure))
        return Status.RUNNING

    def halt(self) -> None:
        self._errand.close()


class RosPublish(RosLeaf):
    """Publish one message. A `latched` one also reaches those who subscribe later."""

    topic: Input[str]
    type: Input[str]
    message: Input[object] = None
    latched: Input[bool] = False

    def errand(self) -> Errand:
        return self.ros.publish(self.topic, self.type, self.message, self.latched)


class RosWait(RosLeaf):
    """Wait for a message that has the fields in `matching`. Unless `fresh`, the last one counts."""

    topic: Input[str]
    type: Input[str]
    matching: Input[object] = None
    fresh: Input[bool] = True
    message: Output[object]

    def errand(self) -> Errand:
        self.message = yield from self.ros.receive(self.topic, self.type, self.matching, self.fresh)


class RosService(RosLeaf):
    """Call a service. Fails if no server is found within `patience`, or if `success` is false."""

    service: Input[str]
    type: Input[str]
    request: Input[object] = None
    patience: Input[Seconds] = 10.0
    response: Output[object]

    def errand(self) -> Errand:
        response = yield from self.ros.call(self.service, self.type, self.request, self.patience)
        self.response = response
        if response.get("success") is False:
            raise ErrandFailed(f"{self.service} refused: {response.get('message') or 'no reason'}")


class RosAction(RosLeaf):
    """Run an action to its end. A halt cancels the goal, even one that is not yet acknowledged."""

    action: Input[str]
    type: Input[str]
    goal: Input[object] = None
    patience: Input[Seconds] = 10.0
    result: Output[object]

    def errand(self) -> Errand:
        self.result = yield from self.ros.perform(self.action, self.type, self.goal, self.patience)


class PyTreesRos(RosLeaf):
    """Run a behaviour of py_trees_ros, such as `subscribers.CheckData`, made `with` its arguments.

    `reads` gives the blackboard variables that it reads, and `wrote` holds those that it wrote.
    """

    behaviour: Input[str]
    with_: Input[dict[str, Any] | None]
    reads: Input[dict[str, Any] | None]
    wrote: Output[object]

    def errand(self) -> Errand:
        arguments, keys = self.with_ or {}, self.reads or {}
        self.wrote = yield from self.ros.behave(self, self.behaviour, arguments, keys)
