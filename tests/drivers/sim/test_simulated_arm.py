import math

import numpy as np
import pytest

from saras.drivers.devices import STOWED, ArmState, kinematics_of
from saras.drivers.sim.props.arm import SimulatedArms
from saras.drivers.sim.props.blocks import SimulatedBlocks
from saras.drivers.sim.simulation import Simulation
from saras.files import InputError
from saras.geometry import Pose, Twist
from saras.missions.robot_file import load_robot
from saras.missions.world_source import open_world
from saras.missions.world_text import make_world_file
from saras.navigation.kinematics import PITCHES, GripperPose

ROBOT = load_robot("fetcher")
OPEN = ROBOT.arm.opening


def simulate(*blocks, x=1.0):
    start = Pose(x, 1.0)
    placed = {"seeker": start, "blocks": tuple(start @ block for block in blocks)}
    world = open_world("arena", 0).model_copy(update=placed)
    return Simulation(world, ROBOT, ROBOT.sim, 0, "geometric")


def move(simulation, joints, opening):
    simulation.drivers.devices["arm"].move(ArmState(joints, opening))
    simulation.wait_until(simulation.now() + 2)


def joints_for(ahead, height=0.025, grip="above"):
    return kinematics_of(ROBOT.arm).nearest_in_pitch(GripperPose(ahead, 0, height, PITCHES[grip]))


def grasp(simulation, ahead, grip="above"):
    for height, opening in ((0.085, OPEN), (0.025, OPEN), (0.025, 0.0)):
        move(simulation, joints_for(ahead, height, grip), opening)
    return simulation.prop(SimulatedArms).arms[0].grips


def touched(simulation):
    return [contact.other for contact in simulation.referee.contacts]


@pytest.mark.parametrize("twist", np.linspace(0, math.pi / 4, 5))
@pytest.mark.parametrize(("grip", "ahead"), [("above", 0.17), ("side", 0.245)])
def test_either_grip_takes_a_block_and_puts_it_down_where_the_gripper_is(grip, ahead, twist):
    simulation = simulate(Pose(ahead + 0.005, 0.004, twist))
    blocks = simulation.prop(SimulatedBlocks)
    assert grasp(simulation, ahead, grip) == [grip]
    assert (blocks.lying, simulation.drivers.devices["arm"].state().opening) == ([], 0.05)
    move(simulation, joints_for(ahead, grip=grip)._replace(base=math.pi / 2), 0.0)
    move(simulation, joints_for(ahead, grip=grip)._replace(base=math.pi / 2), OPEN)
    assert blocks.lying[0].pose[:2] == pytest.approx((1.08, 1 + ahead - 0.08))
    assert not touched(simulation)


@pytest.mark.parametrize(
    ("block", "struck"),
    [(Pose(0.19, 0), True), (Pose(0.17, 0.03), True), (Pose(0.23, 0), False)],
    ids=["pinched by its edge", "under a jaw", "missed"],
)
def test_a_gripper_that_is_off_holds_nothing(block, struck):
    simulation = simulate(block)
    assert grasp(simulation, 0.17) == []
    assert set(touched(simulation)) == ({"block0"} if struck else set())


def test_letting_go_in_the_air_is_a_contact():
    simulation = simulate(Pose(0.17, 0))
    grasp(simulation, 0.17)
    move(simulation, STOWED, 0.0)
    move(simulation, STOWED, OPEN)
    assert touched(simulation)[0] == "the floor"


def test_reaching_into_a_wall_is_a_contact():
    simulation = simulate(x=2.25)
    move(simulation, joints_for(0.245, grip="side"), OPEN)
    assert set(touched(simulation)) == {"a wall"}


def test_the_camera_sees_a_block_the_lidar_does_not_and_driving_over_it_is_a_contact():
    simulation = simulate(Pose(0.4, 0))
    assert [tag.id for tag in simulation.drivers.tags.view().detections] == [202]
    assert simulation.drivers.lidar.scan().ranges.min() > 0.9
    simulation.drivers.base.drive(Twist(0.2, 0))
    simulation.wait_until(3)
    assert touched(simulation) == ["block0"]


def test_blocks_are_hidden_by_the_seed_and_change_nothing_else(tmp_path):
    world = open_world("maze:4x3,blocks=3", 7)
    assert world.model_dump(exclude={"blocks"}) == open_world("maze:4x3", 7).model_dump(
        exclude={"blocks"}
    )
    make_world_file("4x3,blocks=3", {}, 7, tmp_path / "world.yaml")
    assert len(world.blocks) == 3
    assert open_world(str(tmp_path / "world.yaml"), 0).blocks == world.blocks
    with pytest.raises(InputError, match="10 spare cells: too few for 11 blocks"):
        open_world("maze:4x3,blocks=11", 7)


def test_a_block_in_a_wall_is_refused_by_its_line(tmp_path):
    path = tmp_path / "world.yaml"
    path.write_text("maze: |\n  o---o\n  |   |\n  o---o\nseeker: [0.3, 0.3]\nblocks: [[0.6, 0.3]]")
    with pytest.raises(InputError, match=r":6:.*block0 starts inside a wall"):
        open_world(str(path), 0)
