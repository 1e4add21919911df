import pytest

from saras import ManualClock, Status
from saras.capabilities.block import Block
from saras.capabilities.blocks import Blocks
from saras.drivers.robot import Robot
from saras.geometry import ORIGIN, Pose
from saras.navigation.motion import Limits
from saras.testing import mock

FAR, NEAR, GOAL = Pose(2.0, 0.0), Pose(1.0, 0.0), Pose(0.5, 0.5)


@pytest.fixture
def blocks():
    record = Blocks(mock("TagSensor"), mock("Localiser", pose=ORIGIN), Robot(), lambda: 10.0)
    record.known = {3: Block(FAR, seen_at=9.8), 5: Block(NEAR, seen_at=9.0)}
    return record


def test_block_known_gives_the_nearest_in_that_state(leaf_trial, blocks):
    trial = leaf_trial("block_known", blocks)
    assert trial.tick() is Status.SUCCESS
    assert (trial["block"], trial["place"], trial["height"]) == (5, NEAR, 0.025)
    assert leaf_trial("block_known", blocks, state="delivered").tick() is Status.FAILURE


def test_sight_block_takes_only_a_fresh_sighting(leaf_trial, blocks):
    fresh, stale = (leaf_trial("sight_block", blocks, block=number) for number in (3, 5))
    assert (fresh.tick(), fresh["place"]) == (Status.SUCCESS, FAR)
    stale.run()
    stale.assert_outcome("failure", "no sight of block 5 for 3 s")


def test_a_block_is_no_obstacle_while_it_is_marked_as_carried(leaf_trial, blocks):
    leaf_trial("mark_block", blocks, block=5, state="carried").tick()
    assert [disc[:2] for disc in blocks.obstacles()] == [FAR[:2]]
    leaf_trial("mark_block", blocks, block=5, state="delivered", place=GOAL).tick()
    assert [disc[:2] for disc in blocks.obstacles()] == [FAR[:2], GOAL[:2]]
    assert [mark.kind for mark in blocks.marks()] == ["loose block", "delivered block"]
    assert leaf_trial("mark_block", blocks, block=4, state="loose").tick() is Status.FAILURE


@pytest.mark.parametrize(
    ("leaf", "call", "inputs", "otherwise"),
    [
        ("pick_nook", "next_nook", {}, "every nook"),
        ("pick_blind_spot", "next_blind_spot", {}, "seen the way ahead"),
        ("pick_stance", "stances.return_value.before", {"target": FAR, "distance": 0.2}, "no room"),
        ("pick_spot", "stances.return_value.spot_beside", {"by": FAR, "distance": 0.2}, "no room"),
    ],
)
def test_a_pick_gives_its_goal_or_says_why_not(leaf_trial, leaf, call, inputs, otherwise):
    search = mock("Search", **{f"{call}.side_effect": [GOAL, None]})
    trial = leaf_trial(leaf, search, **inputs)
    assert (trial.tick(), trial["goal"]) == (Status.SUCCESS, GOAL)
    trial.tick()
    trial.assert_outcome("failure", otherwise)


def test_pick_elbow_room_gives_the_roomiest_place(leaf_trial):
    search = mock("Search", **{"stances.return_value.roomiest.return_value": GOAL})
    trial = leaf_trial("pick_elbow_room", search)
    assert (trial.tick(), trial["goal"]) == (Status.SUCCESS, GOAL)


def test_servo_to_follows_a_target_that_is_refined_on_the_way(leaf_trial):
    limits = Limits(0.1, 0.25, 1.5, 0.5, 4.0)
    navigator = mock("Navigator", pose=ORIGIN, lost=False, limits=limits, clock=ManualClock())
    trial = leaf_trial("servo_to", navigator, target=Pose(0.4, 0.1), distance=0.17)
    while trial.tick() is Status.RUNNING:
        navigator.pose @= trial.commands[-1].arguments[0].travel(0.1)
        trial["target"] = Pose(0.35, -0.1)
    assert trial.status is Status.SUCCESS
    assert Pose(0.35, -0.1).seen_from(navigator.pose)[:2] == pytest.approx((0.17, 0), abs=0.011)
