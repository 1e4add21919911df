"""The world file: a maze or a map, where the robots start, and what befalls them."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, field_validator, model_validator

from saras.drivers.robot import Robot
from saras.drivers.sim.events import Disable, Event, Move, MoveBlind, WheelSlip
from saras.drivers.sim.floor import Floor
from saras.drivers.sim.maze import WALL_THICKNESS, Maze, MazeTextError, parse_maze
from saras.drivers.sim.resources import Resources
from saras.files import InputError, read_text
from saras.files.models import FieldError, FileModel, load_model, place_of
from saras.geometry import Pose
from saras.navigation.maps import read_map
from saras.units import Metres

CELL = 0.62
SEEKER = "seeker"

Pitch = Annotated[Metres, Field(gt=WALL_THICKNESS, le=1000)]
_Keys = tuple[str | int, ...]
_Problem = tuple[_Keys, str]


class Entrant(FileModel):
    """A robot that runs the mission. Unless told, its role is its name without the number."""

    name: Annotated[str, Field(pattern=r"^[A-Za-z][\w-]*$")]
    role: str | None = None
    start: Pose

    @property
    def part(self) -> str:
        return self.role or self.name.rstrip("0123456789_-")


class World(FileModel):
    """`maze` is micromouse text, or names a file of it; `map` names a ROS map_server file."""

    format: Literal[1] = 1
    cell: Pitch = CELL
    maze: str | None = None
    map: Path | None = None
    saved_map: Path | None = None  # what the robots know at the start
    seeker: Pose | None = None
    team: tuple[Entrant, ...] = ()
    blind: tuple[Pose, ...] = ()
    blocks: tuple[Pose, ...] = ()
    resources: Resources | None = None
    places: dict[str, tuple[Pose, ...]] = Field(default_factory=dict)  # for the mission's params
    events: tuple[Event, ...] = ()

    @field_validator("team", "blind", "blocks", "events", mode="before")
    @classmethod
    def _nothing_is_an_empty_list(cls, written: object) -> object:
        return () if written is None else written

    @field_validator("blind", "blocks", mode="before")
    @classmethod
    def _is_not_a_bare_pose(cls, written: object) -> object:
        if isinstance(written, list) and written and isinstance(written[0], int | float | str):
            raise ValueError("this is a list of poses, even for one: write [[x, y, theta]]")
        return written

    @field_validator("maze")
    @classmethod
    def _is_well_drawn(cls, maze: str | None) -> str | None:
        if maze is None or _names_a_file(maze):
            return maze
        if "\n" not in maze.strip():
            raise ValueError("write the maze on lines of its own, under 'maze: |'")
        try:
            parse_maze(maze)
        except MazeTextError as error:
            raise FieldError(str(error), line=error.line + 1) from None
        return maze

    @model_validator(mode="after")
    def _has_one_floor(self) -> "World":
        if (self.maze is None) == (self.map is None):
            raise ValueError("a world needs either 'maze' or 'map', and not both")
        return self

    @model_validator(mode="after")
    def _has_robots(self) -> "World":
        if self.seeker is None and not self.team:
            raise ValueError("'seeker' is missing")
        if self.seeker is not None and self.team:
            raise FieldError("a world has either 'seeker' or 'team', and not both", "team")
        names = self.blind_names
        for index, entrant in enumerate(self.team):
            if entrant.name in names:
                raise FieldError(f"two robots are called {entrant.name}", "team", index, "name")
            names.append(entrant.name)
        return self

    @property
    def entrants(self) -> tuple[Entrant, ...]:
        """The team, or the Seeker as a team of one."""
        return self.team if self.seeker is None else (Entrant(name=SEEKER, start=self.seeker),)

    @property
    def home(self) -> Pose:
        return self.entrants[0].start

    @cached_property
    def floor(self) -> Floor:
        if self.map is not None:
            return Floor.from_grid(read_map(self.map))
        maze = self.maze or ""
        return (read_maze(Path(maze)) if _names_a_file(maze) else parse_maze(maze)).floor(self.cell)

    @property
    def blind_names(self) -> list[str]:
        return [f"blind{index}" for index in range(len(self.blind))]

    def check(self, robot: Robot, path: Path | None = None) -> None:
        """Raise InputError unless these robots fit wherever the world puts them."""
        for keys, cause in (*self._misplaced_starts(robot), *self._unsound_events(robot)):
            raise InputError(cause) if path is None else place_of(path, *keys).error(cause)

    def _misplaced_starts(self, robot: Robot) -> Iterator[_Problem]:
        if stock := self.resources:
            nest = stock.nest, stock.nest_radius
            yield from self._misplaced(("resources", "nest"), "the nest lies", *nest)
        starts: list[tuple[_Keys, str, Pose, float]] = [
            (("team", index) if self.team else (SEEKER,), one.name, one.start, robot.body.radius)
            for index, one in enumerate(self.entrants)
        ]
        starts += [
            (("blind", index), name, self.blind[index], robot.blind.body.radius)
            for index, name in enumerate(self.blind_names)
        ]
        starts += [
            (("blocks", index), f"block{index}", pose, robot.block.radius)
            for index, pose in enumerate(self.blocks)
        ]
        for index, (keys, name, pose, radius) in enumerate(starts):
            yield from self._misplaced(keys, f"{name} starts", pose, radius)
            for _, other, place, other_radius in starts[:index]:
                apart, needed = pose.distance_to(place), radius + other_radius
                if apart <= needed:
                    cause = f"they are {apart:.2f} m apart, and need more than {needed:.2f} m"
                    yield keys, f"{name} starts inside {other}: {cause}"

    def _unsound_events(self, robot: Robot) -> Iterator[_Problem]:
        for index, event in enumerate(self.events):
            keys = ("events", index)
            body = robot.blind.body if isinstance(event, MoveBlind) else robot.body
            if isinstance(event, Move):
                yield from self._misplaced((*keys, "to"), f"{event.do} ends", event.to, body.radius)
            if isinstance(event, MoveBlind) and not self.blind:
                yield keys, "move_blind needs a Blind bot, and this world has none"
            if isinstance(event, Move | WheelSlip | Disable) and event.robot is not None:
                known = [] if isinstance(event, MoveBlind) else [one.name for one in self.entrants]
                known += self.blind_names if isinstance(event, MoveBlind | WheelSlip) else []
                if event.robot not in known:
                    choice = ", ".join(known)
                    yield (*keys, "robot"), f"{event.do} takes one of {choice}, not {event.robot!r}"

    def _misplaced(self, keys: _Keys, what: str, pose: Pose, radius: float) -> Iterator[_Problem]:
        where = f"({pose.x:g}, {pose.y:g})"
        if not self.floor.holds(pose):
            yield keys, f"{what} outside the {'map' if self.map else 'maze'}, at {where}"
        elif not self.floor.fits(pose, radius):
            needed = f"it needs more than {radius:g} m of open floor all round"
            yield keys, f"{what} inside a wall, at {where}: {needed}"


def load_world(path: Path, robot: Robot | None = None) -> World:
    """Read a world file, and check that the robots (by default, the standard ones) fit in it."""
    world = load_model(path, World)
    if world.map is not None:
        world = world.model_copy(update={"map": _beside(path, "map", world.map)})
    elif world.maze is not None and _names_a_file(world.maze):
        world = world.model_copy(update={"maze": str(_beside(path, "maze", Path(world.maze)))})
    if world.saved_map is not None:
        world = world.model_copy(update={"saved_map": _beside(path, "saved_map", world.saved_map)})
    world.check(robot or Robot(), path)
    return world


def read_maze(path: Path) -> Maze:
    """Read a micromouse file."""
    try:
        return parse_maze(read_text(path))
    except MazeTextError as error:
        raise InputError(str(error), path, error.line + 1) from None


def _names_a_file(maze: str) -> bool:
    return bool(maze) and "\n" not in maze and "---" not in maze


def _beside(path: Path, key: str, named: Path) -> Path:
    found = path.parent / named.expanduser()
    if not found.is_file():
        raise place_of(path, key).error(f"there is no {key} file at {found}")
    return found.resolve()
