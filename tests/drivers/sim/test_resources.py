from collections import Counter

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from saras.drivers.robot import Robot
from saras.drivers.sim.props.resources import Stock
from saras.drivers.sim.simulation import Simulation
from saras.drivers.sim.world import load_world
from saras.files import InputError
from saras.geometry import Pose, Twist
from saras.missions.catalogue import locate
from saras.missions.robot_file import load_robot
from saras.missions.world_source import open_world
from saras.missions.world_text import world_text
from saras.perception.ground import GroundProjection

ROVER = load_robot("rover")
PILES = {"uniform": {1: 256}, "clustered": {64: 4}, "power_law": {64: 1, 16: 4, 4: 16, 1: 64}}


def field(camera="geometric"):
    simulation = Simulation(open_world("field_clustered", 0), ROVER, ROVER.sim, 0, camera)
    return simulation, simulation.prop(Stock)


@pytest.mark.parametrize("layout", PILES)
def test_a_seed_lays_the_piles_out_clear_of_walls_nest_and_each_other(layout):
    world = open_world(f"field_{layout}", 0)
    first, again, other = (
        np.array(world.resources.scatter(world.floor, np.random.default_rng(seed)))[:, :2]
        for seed in (1, 1, 2)
    )
    assert Counter(world.resources.piles()) == PILES[layout]
    assert len(first) == 256
    assert (first == again).all()
    assert (first != other).all()
    assert pdist(first).min() > 0.119
    assert abs(first - 7.5).max() < 7.0
    assert world.resources.nest.distances_to(first).min() > 1.0


@pytest.mark.parametrize("count", [1, 3, 37])
def test_any_count_is_shared_out_whole(count):
    resources = open_world("field_power_law", 0).resources.model_copy(update={"count": count})
    assert sum(resources.piles()) == count
    assert min(resources.piles()) >= 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("clustered", "clumps", r"yaml:8:.*'uniform', 'clustered' or 'power_law'"),
        ("nest: [7.5,", "nest: [0.2,", r"yaml:8:.*the nest lies inside a wall"),
        ("count: 256", "count: 0", r"yaml:8:.*count"),
        ("count: 256", "nest_radius: 7.4, count: 1024", "no room for 1024 clustered resources"),
    ],
)
def test_mistakes_in_the_world_are_named(tmp_path, old, new, cause):
    path = tmp_path / "world.yaml"
    path.write_text(locate("world", "field_clustered").read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        Simulation(load_world(path), ROVER, ROVER.sim, 0, "geometric")


def test_a_family_with_too_few_ids_is_refused():
    robot = Robot(blind={"tags": {"family": "tag16h5"}})
    with pytest.raises(InputError, match="ids up to 571, and tag16h5 has fewer"):
        Simulation(open_world("field_clustered", 0), robot, ROVER.sim, 0, "geometric")


def test_a_world_is_written_with_its_resources(tmp_path):
    world = open_world("field_of_six", 0)
    (tmp_path / "copy.yaml").write_text(world_text(world, tmp_path))
    assert load_world(tmp_path / "copy.yaml").resources == world.resources


@pytest.mark.parametrize("camera", ["rendered", "geometric"])
def test_either_camera_shows_a_pile_where_it_lies(camera):
    simulation, stock = field(camera)
    pose = stock.tags.place_of(stock.site.resources[3]) @ Pose(-0.35, 0.0)
    simulation.vehicles["rover0"].solid.pose = pose
    simulation.wait_until(0.4)
    sensor = simulation.drivers.tags
    seen = GroundProjection(sensor.model(), ROVER.camera.mount).tags(sensor.view().detections)
    assert len(seen) >= 6
    assert max((pose @ at).distance_to(stock.tags.place_of(tag)) for tag, at in seen.items()) < 0.01


def test_the_scoop_works_only_at_rest_and_only_the_nest_counts():
    simulation, stock = field()
    scoop, rover = simulation.drivers.devices["scoop"], simulation.vehicles["rover0"]

    def stroke(kind, at):
        rover.solid.pose = at @ Pose(-0.15, 0.0)
        scoop.work(kind)
        simulation.wait_until(simulation.now() + 1.5)
        scoop.work(None)
        simulation.wait_until(simulation.now() + 0.1)
        return scoop.load()

    tag, beside_the_nest = stock.site.resources[0], stock.site.nest @ Pose(0.55, 0.0)
    rover.command = Twist(0.001, 0.0)
    assert stroke("lift", stock.tags.place_of(tag)) is None
    rover.command = Twist()
    assert stroke("lift", stock.tags.place_of(tag) @ Pose(-0.07, 0.0)) is None
    assert stroke("lift", stock.tags.place_of(tag)) == tag
    assert stock.tags.place_of(tag) is None
    assert stroke("tip", beside_the_nest) is None
    assert (stock.delivered, stock.spilt) == (0, 1)
    assert stroke("lift", beside_the_nest) == tag
    assert stroke("tip", stock.site.nest) is None
    assert (stock.delivered, stock.tags.place_of(tag)) == (1, None)
