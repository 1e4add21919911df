"""What `--world` takes.

    long_way                     a shipped world
    mine.yaml                    a world file
    contest.txt, office.yaml     a micromouse file or a ROS map, with robots placed by the seed
    maze:4x3                     a maze drawn from the seed

The last three take options, as in `maze:5x4,blind=2,faults=camera_blackout+link_down`. The text
and the seed fix the world, so one command repeats any run of a batch.
"""

import os
import re
from typing import Annotated, Any

from pydantic import Field, ValidationError, field_validator

from saras.drivers.robot import Robot
from saras.drivers.sim.events import check_name
from saras.drivers.sim.hiding import hide_blocks
from saras.drivers.sim.maze import POSTS
from saras.drivers.sim.mazes import generate_world
from saras.drivers.sim.world import CELL, SEEKER, Pitch, World, load_world
from saras.files import InputError, read_text
from saras.files.models import FileModel
from saras.missions.catalogue import locate

_MAZE_PREFIX = "maze:"
_LARGEST_SIDE = 999
_ALWAYS = ("blind", "seekers", "roles", "faults")


class _Options(FileModel):
    blind: Annotated[int, Field(ge=0)] = 1
    seekers: Annotated[int, Field(ge=1, le=_LARGEST_SIDE)] | None = None
    roles: tuple[Annotated[str, Field(pattern=r"^[A-Za-z]([\w-]*[A-Za-z])?$")], ...] = ()
    blocks: Annotated[int, Field(ge=0)] = 0
    faults: tuple[str, ...] = ()
    cell: Pitch = CELL
    loops: Annotated[int, Field(ge=0)] | None = None

    @field_validator("roles", mode="before")
    @classmethod
    def _split_roles(cls, text: str) -> list[str]:
        return text.split("+")

    @field_validator("faults", mode="before")
    @classmethod
    def _split(cls, text: str) -> list[str]:
        names = text.split("+")
        for name in names:
            check_name(name)
        return names

    def arguments(self) -> dict[str, Any]:
        """Those that were given. The last role goes to all the robots that have none."""
        given = self.model_dump(exclude_unset=True, exclude={"seekers"})
        if self.seekers:
            roles = self.roles or (SEEKER,)
            given["roles"] = (roles + roles[-1:] * self.seekers)[: self.seekers]
        return given


def open_world(text: str, seed: int, robot: Robot | None = None) -> World:
    """The world that a text names, checked for the robots (by default, the standard ones)."""
    if seed < 0:
        raise InputError(f"a seed cannot be negative, and this is {seed}")
    source, words = split_options(text)
    if source.startswith(_MAZE_PREFIX):
        options = _read_options(text, words, (*_ALWAYS, "cell", "loops", "blocks"))
        blocks = options.pop("blocks", 0)
        world = generate_world(*_read_size(source), seed, **options)
        world = hide_blocks(world, blocks, seed) if blocks else world
    else:
        path = locate("world", source)
        content = read_text(path)
        if _is_maze_text(content):
            from saras.drivers.sim.placing import world_from_maze  # scipy is slow to import

            options = _read_options(text, words, (*_ALWAYS, "cell"))
            world = world_from_maze(path, seed, **options)
        elif re.search(r"(^|[{,]) *[\"']?image[\"']? *:", content, re.MULTILINE):
            from saras.drivers.sim.placing import world_from_map

            world = world_from_map(path, seed, **_read_options(text, words, _ALWAYS))
        elif words:
            raise InputError("a world file says everything itself, and takes no options", path)
        else:
            return load_world(path, robot)
    try:
        world.check(robot or Robot())
    except InputError as error:
        raise InputError(f"{text}: {error}") from None
    return world


def split_options(text: str) -> tuple[str, list[str]]:
    """The source and its options. A file's name may have commas of its own."""
    if os.path.isfile(text):  # noqa: PTH113 (Path's raises on a long name)
        return text, []
    source, *words = re.split(r"," if text.startswith(_MAZE_PREFIX) else r",(?=\w+=)", text)
    return source, words


def _is_maze_text(content: str) -> bool:
    lines = (line.strip() for line in content.splitlines())
    first = next((line for line in lines if line and not line.startswith("#")), "")
    return re.match(rf"[{POSTS}](-|   )|\|", first) is not None


def _read_size(source: str) -> tuple[int, int]:
    size = re.fullmatch(r"([0-9]+)[xX]([0-9]+)", source.removeprefix(_MAZE_PREFIX))
    if size is None or not all(1 <= int(side) <= _LARGEST_SIDE for side in size.groups()):
        sizes = f"columns and rows from 1 to {_LARGEST_SIDE}"
        raise InputError(f"{source}: a generated maze is written as maze:4x3, with {sizes}")
    return int(size[1]), int(size[2])


def _read_options(text: str, words: list[str], allowed: tuple[str, ...]) -> dict[str, Any]:
    given = {key.strip(): value.strip() for key, _, value in (w.partition("=") for w in words)}
    for key in given:
        if key not in allowed:
            raise InputError(f"{text}: {key!r} is not one of its options: {', '.join(allowed)}")
    try:
        return _Options.model_validate(given).arguments()
    except ValidationError as error:
        first = error.errors()[0]
        cause = first["msg"].removeprefix("Value error, ")
        raise InputError(f"{text}: {first['loc'][0]}: {cause}") from None
