"""The leaves that need no robot, and the nodes that name a mission's states and its end."""

from py_trees.common import Status

from saras.trees.node import FAILURE, RUNNING, SUCCESS, Decorator, Finished, Node
from saras.trees.nodes.decorators import Timed
from saras.trees.nodes.sequences import Fallback, ReactiveFallback
from saras.trees.ports import Input, Output, Statements, Test


class AlwaysSuccess(Node):
    """Succeed at once."""

    def step(self) -> Status:
        return SUCCESS


class AlwaysFailure(Node):
    """Fail at once."""

    def step(self) -> Status:
        return self.fail(f"{self.name} failed")


class Fail(Node):
    """Fail at once, with a reason."""

    reason: Input[str]

    def step(self) -> Status:
        return self.fail(self.reason)


class Wait(Timed):
    """Run for `duration`, then succeed."""

    def step(self) -> Status:
        return SUCCESS if self.is_over() else RUNNING


class Script(Node):
    """Carry out assignments such as `laps += 1; done := laps > 2`, and succeed."""

    code: Input[Statements]

    def step(self) -> Status:
        _ = self.code
        return SUCCESS


class ScriptCondition(Node):
    """Succeed if an expression holds."""

    code: Input[Test]

    def step(self) -> Status:
        return SUCCESS if self.code else self.fail(f"{self.plan.spelt('code')} does not hold")


class SetBlackboard(Node):
    """Write `value` to the key `output_key`, and succeed."""

    copies = (("value", "output_key", True),)
    value: Input[object]
    output_key: Output[object]

    def step(self) -> Status:
        self.output_key = self.value
        return SUCCESS


class UnsetBlackboard(Node):
    """Remove a key's value, and succeed."""

    key: Output[object]

    def step(self) -> Status:
        if term := self.plan.terms.get("key"):
            self.context.blackboard.pop(term.value, None)
        return SUCCESS


class State(Decorator):
    """Run the child. Each time that it is entered, its `name` joins the list of states."""

    def start(self) -> None:
        self.context.states.append(self.name)

    def step(self) -> Status:
        return self.run_child()


class Finish(Node):
    """End the mission, halting whatever runs. `outcome` also joins the list of states.

    With no `reason`, an unsuccessful finish takes that of the failure which led to it.
    """

    outcome: Input[str]
    reason: Input[str | None] = None
    success: Input[bool] = True

    def step(self) -> Status:
        context, success, reason = self.context, self.success, self.reason
        context.outcome = self.outcome
        context.states.append(self.outcome)
        if not success:
            self._blame(reason)
            reason = reason or (context.failure.reason if context.failure else "")
        context.reason = reason or ""
        context.finish = SUCCESS if success else FAILURE
        raise Finished

    def _blame(self, reason: str | None) -> None:
        """Prefer the failure that sent a fallback this way to any that has happened since."""
        node: Node = self
        while parent := node.parent:
            position = parent.children.index(node)
            if position and isinstance(parent, Fallback | ReactiveFallback):
                self.context.failure = parent.children[position - 1].failure
                break
            node = parent
        if reason and not self.context.failure:
            self.fail(reason)
