import pytest

from saras import Pose, Status
from saras.capabilities.blind_bots import BlindBot, BlindBots
from saras.capabilities.shared_bots import SharedBots
from saras.capabilities.shared_map import SharedMap
from saras.capabilities.traffic import Traffic
from saras.navigation.manoeuvres import tow_plan
from saras.navigation.navigator import Navigator
from saras.navigation.searching.search import Search
from saras.testing import mock

SUCCESS, FAILURE, RUNNING = Status.SUCCESS, Status.FAILURE, Status.RUNNING


def test_a_post_is_read_with_its_sender_until_it_is_withdrawn(leaf_trial, trio):
    first, second, _ = trio.teams
    poster = leaf_trial("post", second, topic="goal", value=Pose(1, 2))
    reader = leaf_trial("posted", first, topic="goal")
    assert (poster.tick(), reader.tick()) == (SUCCESS, FAILURE)
    trio.tick(2)
    assert (reader.tick(), reader["value"], reader["sender"]) == (SUCCESS, Pose(1, 2), 1)
    assert leaf_trial("posted", first, topic="goal", role="leader").tick() is FAILURE
    second.post("goal", None)
    trio.tick(2)
    assert (reader.tick(), reader.reason) == (FAILURE, "no teammate has posted 'goal'")


def test_what_a_message_cannot_carry_fails_the_post(leaf_trial, trio):
    run = leaf_trial("post", trio.teams[0], topic="plan", value=object())
    assert (run.tick(), run.reason) == (
        FAILURE,
        "a message cannot carry a value of the class object",
    )


def test_all_posted_waits_for_nobody_who_has_ended(leaf_trial, trio):
    run = leaf_trial("all_posted", trio.teams[0], topic="back")
    trio.teams[1].post("back", True)
    trio.tick(2)
    assert (run.tick(), run.reason) == (FAILURE, "no 'back' from rover2")
    trio.teams[2].retire()
    trio.tick(2)
    assert run.tick() is SUCCESS


def test_in_touch(leaf_trial, trio):
    run = leaf_trial("in_touch", trio.teams[0])
    assert (run.tick(), run.reason) == (FAILURE, "no word from 2 of the team")
    trio.tick(2)
    assert run.tick() is SUCCESS


def contest(trio, bids):
    statuses = [RUNNING] * len(bids)
    while RUNNING in statuses:
        statuses = [
            bid.tick() if was is RUNNING else was for bid, was in zip(bids, statuses, strict=True)
        ]
        trio.tick()
    return statuses


def test_of_claims_made_at_once_the_lowest_number_wins(leaf_trial, trio):
    bids = [
        leaf_trial("claim", team, topic="task", value=n)
        for team, n in zip(trio.teams, (0, 0, 1), strict=True)
    ]
    assert contest(trio, bids) == [SUCCESS, FAILURE, SUCCESS]
    holds = [leaf_trial("holds", team, topic="task").tick() for team in trio.teams]
    assert holds == [SUCCESS, FAILURE, SUCCESS]


@pytest.mark.parametrize("ending", ["release", "retire", "silence"])
def test_a_claim_is_held_until_it_is_given_up(leaf_trial, trio, ending):
    first, second, _ = trio.teams
    assert contest(trio, [leaf_trial("claim", second, topic="road")]) == [SUCCESS]
    assert contest(trio, [leaf_trial("claim", first, topic="road")]) == [FAILURE]
    if ending == "release":
        leaf_trial("release", second, topic="road").tick()
    elif ending == "retire":
        second.retire()
    else:
        trio.radio.ends[1].on = False
    trio.tick(25)
    assert contest(trio, [leaf_trial("claim", first, topic="road")]) == [SUCCESS]


def test_a_halted_claim_is_withdrawn(leaf_trial, trio):
    run = leaf_trial("claim", trio.teams[0], topic="road")
    assert run.tick() is RUNNING
    run.halt()
    assert trio.teams[0].posts == {}


def test_the_leaves_of_traffic(leaf_trial):
    traffic = mock(Traffic, in_the_way=True, refuge=Pose(1, 2), awaited="rover1")
    leaf_trial("set_priority", traffic, priority=3, reach=4).tick()
    assert (traffic.priority, traffic.reach) == (3, 4)
    runs = [leaf_trial(leaf, traffic) for leaf in ("in_the_way", "pick_refuge", "await_way")]
    assert [run.tick() for run in runs] == [SUCCESS, SUCCESS, RUNNING]
    assert runs[1]["goal"] == Pose(1, 2)
    traffic.in_the_way = False
    traffic.refuge.return_value = traffic.awaited.return_value = None
    assert [run.tick() for run in runs] == [FAILURE, FAILURE, SUCCESS]


def test_the_leaves_of_sharing(leaf_trial):
    shared, bots, search = mock(SharedMap, on=False), mock(SharedBots), mock(Search)
    leaf_trial("share_map", shared).tick()
    leaf_trial("drop_lookout", search).tick()
    leaf_trial("take_link", bots, bot=2).tick()
    leaf_trial("take_link", bots).tick()
    assert shared.on
    search.drop_lookout.assert_called_once_with()
    assert [call.args for call in bots.take.call_args_list] == [(2,), (None,)]


def test_pick_blind_takes_its_own_or_else_the_nearest_free_one(leaf_trial, trio, monkeypatch):
    monkeypatch.setattr(tow_plan, "may_be_fetched", lambda *arguments: arguments[3].y != 1)
    bots = [BlindBot(mock("BlindLink"), 0.1, trio.clock) for _ in range(4)]
    for number, bot in enumerate(bots):
        bot.hear_of(Pose(number + 1, 0), shows_in_scans=True)
    trio.teams[1].claim("blind bot", 0, held=True)
    trio.tick(2)
    using = BlindBots(bots), mock(Navigator, pose=Pose(0, 0)), trio.teams[0]
    run = leaf_trial("pick_blind", *using, berths=[[9, number] for number in range(4)])
    assert (run.tick(), run["bot"], run["berth"]) == (SUCCESS, 2, Pose(9, 2))
    trio.teams[0].claim("blind bot", 3, held=True)
    assert (run.tick(), run["bot"]) == (SUCCESS, 3)
    bots[2].delivered = bots[3].delivered = True
    assert run.tick() is FAILURE
