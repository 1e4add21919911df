"""One goal of an action, from its sending to its end."""

from typing import Any

from action_msgs.msg import GoalStatus
from action_msgs.srv import CancelGoal

_OUTCOMES = {GoalStatus.STATUS_SUCCEEDED: "succeeded", GoalStatus.STATUS_CANCELED: "cancelled"}
_CANCEL_ATTEMPTS = 20


class Goal:
    """It moves on by callbacks, so a cancellation goes through though nobody ticks it any more."""

    def __init__(self, client: Any, goal: Any) -> None:
        self.outcome: str | None = None
        self.result: Any = None
        self.settled = False  # it has ended, or its server has answered the request to cancel it
        self._handle: Any = None
        self._unwanted = False
        self._attempts = 0
        client.send_goal_async(goal).add_done_callback(self._acknowledged)

    def cancel(self) -> None:
        """Now if the goal has been accepted, or else as soon as it is."""
        self._unwanted = True
        if self._handle and not self.settled:
            self._attempts += 1
            self._handle.cancel_goal_async().add_done_callback(self._answered)

    def _acknowledged(self, future: Any) -> None:
        if not future.result().accepted:
            self.outcome, self.settled = "rejected", True
            return
        self._handle = future.result()
        self._handle.get_result_async().add_done_callback(self._ended)
        if self._unwanted:
            self.cancel()

    def _answered(self, future: Any) -> None:
        # A threaded server acknowledges a goal a moment before it has any record of it.
        unknown = future.result().return_code == CancelGoal.Response.ERROR_UNKNOWN_GOAL_ID
        if unknown and self._attempts < _CANCEL_ATTEMPTS:
            self.cancel()
        else:
            self.settled = True

    def _ended(self, future: Any) -> None:
        self.result = future.result().result
        self.outcome, self.settled = _OUTCOMES.get(future.result().status, "aborted"), True
