"""One robot's side of a tick: sense and estimate before the tree decides, and act after it."""

from collections.abc import Callable

from saras.capabilities.blind_bots import BlindBot, BlindBots
from saras.capabilities.health import Health
from saras.capabilities.team import Team
from saras.capabilities.wheels import Leash, Wheels
from saras.drivers.equipment import Equipment
from saras.drivers.protocols import Drivers
from saras.drivers.robot import Robot
from saras.drivers.tag_camera import blind_tags
from saras.geometry import STOP, Disc, Pose
from saras.navigation.grid import Grid
from saras.navigation.localiser import Localiser
from saras.navigation.motion import Clock, Limits
from saras.navigation.navigator import Navigator
from saras.navigation.safety import Guard
from saras.navigation.scan import Scan
from saras.navigation.searching.coverage import Coverage, Eye
from saras.navigation.searching.search import Search
from saras.navigation.slam import Slam
from saras.perception.camera import CameraModel
from saras.perception.locating import locate
from saras.perception.observations import View
from saras.perception.tracking import STALE

LEAST_RETURNS = 10  # a scan with fewer is a fault, and not an empty room
HALO = 0.05  # round a Blind bot, in which returns are taken to be its own
MATE_HALO = 0.08  # round a teammate, whose report is a little old
TRAIL_STEP = 0.03
RESTING = 0.002  # metres or radians a second
FIRM = 0.2  # the share of full speed that any working wheels respond to


class Seeker:
    """Builds the capabilities that leaves use, and keeps them up to date.

    Readings are stamped by `clock`. Motions go by `mission_clock`, which stands still in a pause.
    """

    def __init__(
        self,
        drivers: Drivers,
        robot: Robot,
        clock: Clock,
        mission_clock: Clock,
        seed: int,
        saved_map: Grid | None = None,
    ) -> None:
        body, camera = robot.body, robot.camera
        limits = Limits(
            body.radius,
            body.max_speed,
            body.max_turn_rate,
            body.max_acceleration,
            body.max_turn_acceleration,
            body.holonomic,
        )
        self._drivers, self._robot, self._clock = drivers, robot, clock
        self._guard = Guard(limits)
        self._tags = [blind_tags(robot.blind.tags, index) for index in range(len(drivers.links))]
        self._model = CameraModel.pinhole(camera.width, camera.height, camera.field_of_view)
        self.tag_size = robot.blind.tags.size  # the smallest that a search must find
        self.view: View | None = None
        self.trails: dict[str, list[Pose]] = {}  # where each robot is believed to have been
        self.wheels, self.leash = Wheels(), Leash()
        self.health = Health(clock, lidar=bool(drivers.lidar), camera=bool(drivers.tags))
        radius = robot.blind.body.radius
        self.blind = BlindBots([BlindBot(link, radius, clock) for link in drivers.links])
        self.team = Team(drivers.badge, drivers.radio, body.radius, clock)
        self.mates_to_avoid: Callable[[], list[Disc]] = self.team.discs
        self.equipment: list[Equipment] = []
        self.localiser = Localiser(Slam(drivers.start, seed=seed, grid=saved_map))
        self.navigator = Navigator(self.localiser, limits, mission_clock, self._others)
        self.coverage = Coverage(self.localiser, self._eye(), body.radius)
        self.search = Search(self.navigator, self.coverage)

    @property
    def capabilities(self) -> list[object]:
        own = self.wheels, self.leash, self.health, self.blind, self.navigator, self.search
        return [*self._drivers.capabilities, *own, self.team, *self.equipment]

    @property
    def at_rest(self) -> bool:
        """Whether odometry shows the robot still, and no Blind bot says that it is moving."""
        return not self._moving and not any(bot.moving for bot in self.blind.all)

    @property
    def _moving(self) -> bool:
        return any(abs(speed) >= RESTING for speed in self.localiser.velocity)

    def sense(self) -> None:
        for pose in self.team.listen():
            self.localiser.erase(Disc(pose.x, pose.y, self.team.radius + HALO))
        self._estimate()
        for equipment in self.equipment:
            equipment.sense()
        self.team.speak(None if self.localiser.lost else self.localiser.pose)

    def act(self) -> None:
        if not self.health.fit_to_move:
            self.stop()
            return
        here, odometry = self.localiser.pose, self.localiser.odometry
        unscanned = self._low() + self._reserved()
        low = [Disc(*Pose(x, y).seen_from(here)[:2], radius) for x, y, radius in unscanned]
        command = self._guard.limit(self.wheels.command, odometry, low, self.localiser.velocity)
        self._drivers.base.drive(command)
        body = self._robot.body
        effort = abs(command.course) / body.max_speed + abs(command.angular) / body.max_turn_rate
        self.health.note_wheels(driven=effort >= FIRM, moving=self._moving)
        for number, bot in enumerate(self.blind.all):
            bot.send(() if self.localiser.lost else self.leash.route_of(number))
        for equipment in self.equipment:
            equipment.act()

    def stop(self) -> None:
        try:
            self._drivers.base.drive(STOP)
        finally:
            for bot in self.blind.all:
                bot.send(())
            for equipment in self.equipment:
                equipment.stop()

    def _estimate(self) -> None:
        drivers, is_news = self._drivers, self.health.is_news
        for bot in self.blind.all:
            bot.listen()
        odometry = drivers.base.odometry()
        if odometry and is_news("odometry", odometry.stamp):
            self.localiser.move(*odometry)
        if not self.health.working("odometry"):
            return  # nothing that the others see could be placed
        scan = drivers.lidar.scan() if drivers.lidar else None
        if scan and len(scan.points) >= LEAST_RETURNS and is_news("lidar", scan.stamp):
            self._take_scan(scan)
        if drivers.tags and (view := drivers.tags.view()):
            self.view, model = view, drivers.tags.model()
            # Its sightings would be dropped, so a late frame must not count as a look either.
            timely = self._clock.now() - view.stamp <= STALE
            if model and view.usable and timely and is_news("camera", view.stamp):
                self._take_view(view, model)

    def _others(self) -> list[Disc]:
        return self.blind.discs() + self.mates_to_avoid() + self._low()

    def _low(self) -> list[Disc]:
        return [disc for equipment in self.equipment for disc in equipment.obstacles()]

    def _reserved(self) -> list[Disc]:
        """Where the Blind bots under way are, and where they have been told to go."""
        return [
            Disc(place.x, place.y, bot.radius)
            for number, bot in enumerate(() if self.localiser.lost else self.blind.all)
            if (route := self.leash.route_of(number))
            for place in (bot.pose, *route)
        ]

    def _take_scan(self, scan: Scan) -> None:
        localiser, outside = self.localiser, self._drivers.slam
        self._guard.see(scan, localiser.odometry_at(scan.stamp))
        if outside is None and self._robot.lidar.slam:
            bots = [bot.disc(HALO) for bot in self.blind.all if bot.present]
            localiser.correct(scan, bots + self.team.discs(MATE_HALO))
        elif outside is None:
            localiser.scan = scan
        elif (fix := outside.pose()) and (grid := outside.grid()):
            localiser.adopt(scan, fix.stamp, fix.pose, grid)
        if localiser.lost:
            return
        self._extend_trail(self.team.badge.name, localiser.pose)
        for number, bot in enumerate(self.blind.all):
            if bot.present:
                bot.scan(scan.stamp, scan.points, localiser.pose_at(scan.stamp))
                self._extend_trail(f"blind{number}", bot.pose)

    def _extend_trail(self, name: str, pose: Pose) -> None:
        trail = self.trails.setdefault(name, [pose])
        if trail[-1].distance_to(pose) >= TRAIL_STEP:
            trail.append(pose)

    def _take_view(self, view: View, model: CameraModel) -> None:
        if model is not self._model:
            self._model = model
            self.coverage.eye = self._eye()
        if self.localiser.lost:
            return
        pose = self.localiser.pose_at(view.stamp)
        self.coverage.look(pose, self.localiser.turn_rate_at(view.stamp))
        for bot, tags in zip(self.blind.all, self._tags, strict=True):
            sighting = locate(view, model, self._robot.camera.mount, tags)
            if sighting and bot.sight(sighting, pose):
                self.localiser.erase(bot.disc(HALO))

    def _eye(self) -> Eye:
        model, mount = self._model, self._robot.camera.mount.on_the_ground()
        tag_pixels = model.focal_length * self.tag_size
        return Eye.of_camera(mount, model.field_of_view, tag_pixels)
