"""What the simulator costs against the size of the world, with both robots moving."""

import time
from collections.abc import Iterator

from benchmarks.support import print_table, shared_data
from saras.drivers.robot import Robot
from saras.drivers.sim.settings import SimSettings
from saras.drivers.sim.simulation import CameraKind, Simulation
from saras.drivers.sim.world import World
from saras.geometry import ORIGIN, Pose, Twist
from saras.missions.world_source import open_world


def milliseconds_a_second(world: World, camera: CameraKind, seconds: int) -> float:
    """The Seeker drives in a small circle while the Blind bot shuttles to and fro."""
    simulation = Simulation(world, Robot(), SimSettings(), 0, camera)
    base, link = simulation.drivers.base, simulation.drivers.links[0]
    started = time.process_time()
    for tick in range(seconds * 10):
        link.exchange()
        if tick % 20 == 10 and (report := link.report()):
            link.place(report.odometry, report)
            link.follow([Pose(0.1, 0.0), ORIGIN])
        base.drive(Twist(0.05, 1.0))
        simulation.wait_until((tick + 1) / 10)
    return 1000 * (time.process_time() - started) / seconds


def rows() -> Iterator[tuple[object, ...]]:
    sources = {name: name for name in ("maze:4x3", "maze:16x16", "maze:64x64")}
    if data := shared_data():
        names = ("maze1", "tb3_sandbox", "depot")
        sources |= {name: f"{data}/ros_maps/{name}.yaml" for name in names}
    for camera in ("geometric", "rendered"):
        milliseconds_a_second(open_world("next_door", 0), camera, 8)  # compiles and loads
    for name, source in sources.items():
        world = open_world(source, 0)
        geometric = milliseconds_a_second(world, "geometric", 200)
        rendered = milliseconds_a_second(world, "rendered", 10)
        yield name, len(world.floor.faces), f"{geometric:.1f}", f"{rendered:.0f}"


if __name__ == "__main__":
    print("CPU milliseconds for each simulated second\n")
    print_table(("world", "wall faces", "geometric camera", "rendered camera"), rows())
