import math

import numpy as np
import pytest

from benchmarks._camera_bench import Bench
from saras.drivers.robot import BlindSpec, CameraSpec, Robot, TagSpec
from saras.drivers.sim.scene import Solid
from saras.drivers.tag_camera import blind_tags
from saras.geometry import Mount, Pose, Twist

both = pytest.mark.parametrize("kind", ["rendered", "geometric"])


def ids(view):
    return [tag.id for tag in view.detections]


def build_wall(bench, *segment):
    bench.scene.walls = np.vstack([bench.scene.walls, segment])


def assert_alike_and_honest(rendered, geometric):
    assert 0.6 < geometric.position.mean() / rendered.position.mean() < 1.7
    assert 0.5 < geometric.heading.mean() / rendered.heading.mean() < 2
    for survey in (rendered, geometric):
        assert survey.within_bound.mean() > 0.95
        assert survey.worst_unflagged < 15


@both
@pytest.mark.parametrize("distance", [0.26, 1.8])
def test_the_cube_is_read_at_every_heading_near_and_far(kind, distance):
    survey = Bench(kind).survey(distance, 24, bearing=0.0)
    assert survey.found == 1
    assert survey.position.mean() < 0.01 * distance


def test_the_mean_heading_error_at_half_a_metre_is_under_a_degree():
    assert Bench("rendered").survey(0.5, 72).heading.mean() < 1


@pytest.mark.parametrize(("distance", "turning"), [(0.5, 1.5), (1.0, 0), (1.8, 0), (1.8, 1.5)])
def test_the_geometric_camera_misses_and_errs_like_the_rendered(distance, turning):
    rendered = Bench("rendered").survey(distance, 80, turning=turning)
    geometric = Bench("geometric").survey(distance, 400, turning=turning)
    assert geometric.found == pytest.approx(rendered.found, abs=0.1)
    if rendered.found > 0.5:
        assert_alike_and_honest(rendered, geometric)


def test_the_cameras_agree_among_walls_and_on_the_move():
    rendered, geometric = (Bench(kind).survey_mazes(4, 75) for kind in ("rendered", "geometric"))
    assert 0.3 < rendered.found == pytest.approx(geometric.found, abs=0.04)
    assert_alike_and_honest(rendered, geometric)


@both
@pytest.mark.parametrize(
    ("wall", "seen"),
    [
        ((0.5, -1, 0.5, 1), []),
        ((0.5, -0.01, 0.5, 0.01), []),
        ((0.5, 0, 0.5, 1), []),
        ((0.5, 0.04, 0.5, 1), [2]),
        ((1.2, -1, 1.2, 1), [2]),
    ],
)
def test_walls_and_posts_hide_tags(kind, wall, seen):
    bench = Bench(kind)
    build_wall(bench, *wall)
    assert ids(bench.view()) == seen


def test_a_tag_cut_by_the_edge_of_the_picture_gives_no_wrong_pose():
    bench = Bench("rendered")
    for bearing in np.linspace(-0.38, -0.42, 12):
        bench.place(0.49, bearing, heading=2.96, turning=-1.2)
        sighting = bench.sighting()
        assert sighting is None or sighting.pose.theta == pytest.approx(2.96, abs=0.09)


@both
def test_robots_hide_tags(kind):
    bench = Bench(kind)
    other = Solid("blind1", 0.1, Pose(0.5, 0), tags=blind_tags(TagSpec(), 1))
    bench.scene.solids.append(other)
    assert ids(bench.view()) == [6]
    other.pose = Pose(0.6, 0.2, 0.35)
    assert ids(bench.view()) == [2, 6]
    bench.scene.solids[-1] = Solid("bare", 0.1, Pose(0.5, 0))
    assert ids(bench.view()) == []


@both
def test_either_bodys_motion_blurs(kind):
    bench = Bench(kind)
    bench.place(2.0, heading=math.pi / 2)
    assert ids(bench.view()) == [1]
    bench.blind.twist = Twist(4.0, 0)
    assert ids(bench.view()) == []
    bench.seeker.twist = Twist(0, 2.0)  # the camera follows it
    assert ids(bench.view()) == [1]


@both
def test_darkness_and_glare_spoil_a_frame_but_a_near_wall_does_not(kind):
    bench = Bench(kind)
    for light in ({"dark": True}, {"glare": 1.0}):
        view = bench.view(**light)
        assert (view.usable, view.detections) == (False, ())
    assert ids(bench.view(glare=0.3)) == [2]
    build_wall(bench, 0.15, -1, 0.15, 1)
    assert bench.view().usable


@both
def test_a_seed_fixes_the_frames_and_each_has_fresh_noise(kind):
    first, again = ([b.view().detections[0].corners for _ in "12"] for b in map(Bench, [kind] * 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(*first)


def test_the_noise_is_two_grey_levels():
    bench = Bench("rendered")
    change = bench.view().image.astype(float) - bench.view().image
    assert change.std() / math.sqrt(2) == pytest.approx(2, abs=0.05)


@both
def test_another_camera_mount_family_and_count(kind):
    camera = CameraSpec(mount=Mount(0.03, 0.02, 0.25, 0.05, 0.1, 0.1), width=801, height=451)
    tags = TagSpec(family="tag36h11", size=0.08, count=8)
    bench = Bench(kind, robot=Robot(camera=camera, blind=BlindSpec(tags=tags)))
    bench.place(0.8, heading=0.1)
    sighting = bench.sighting()
    assert len(sighting.tags) == 3
    assert sighting.pose == pytest.approx(bench.blind.pose, abs=0.005)
