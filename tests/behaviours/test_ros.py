"""The leaves' own part. tests/middleware runs them against real servers."""

from saras.drivers.middleware import ErrandFailed, Ros
from saras.trees import Status


class Errands(Ros):
    """Every errand waits for one tick, and then gives `answer` or raises it."""

    def __init__(self, answer=None):
        self.answer, self.asked, self.cancelled = answer, [], False

    def _errand(self, *arguments):
        self.asked.append(arguments)
        try:
            yield "waiting"
        except GeneratorExit:
            self.cancelled = True
            raise
        if isinstance(self.answer, Exception):
            raise self.answer
        return self.answer

    publish = receive = call = perform = behave = _errand


def test_an_action_passes_on_its_goal_and_writes_its_result(leaf_trial):
    ros = Errands({"laps": 2})
    trial = leaf_trial("ros_action", ros, action="drive", type="a/Drive", goal={"speed": 1})
    assert (trial.run(), trial["result"]) == (Status.SUCCESS, {"laps": 2})
    assert (ros.asked, ros.cancelled) == ([("drive", "a/Drive", {"speed": 1}, 10.0)], False)


def test_a_halt_cancels_the_errand(leaf_trial):
    ros = Errands()
    trial = leaf_trial("ros_action", ros, action="drive", type="a/Drive")
    trial.tick()
    trial.halt()
    assert ros.cancelled


def test_a_failed_errand_fails_the_leaf_with_its_reason(leaf_trial):
    trial = leaf_trial("ros_wait", Errands(ErrandFailed("no such type")), topic="a", type="a/B")
    assert (trial.run(), trial.tree.reason) == (Status.FAILURE, "no such type")


def test_a_refusal_fails_a_service_but_its_response_is_kept(leaf_trial):
    refusal = {"success": False, "message": "busy"}
    trial = leaf_trial("ros_service", Errands(refusal), service="dock", type="std_srvs/Trigger")
    assert (trial.run(), trial["response"]) == (Status.FAILURE, refusal)
    assert trial.tree.reason == "dock refused: busy"
