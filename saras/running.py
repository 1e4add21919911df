"""`saras run`, as a function."""

from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Literal

from saras.files import InputError
from saras.missions.library import Plugin
from saras.missions.results import Result, RunSpec
from saras.missions.runner import Observer, run_mission


def run(
    mission: str | Path,
    *,
    world: str | Path | None = None,
    robot: str | Path | None = None,
    seed: int = 0,
    camera: Literal["rendered", "geometric"] = "rendered",
    saved_map: str | Path | None = None,
    settings: Iterable[str] = (),
    plugins: Iterable[Plugin] = (),
    time_limit: float | None = None,
    record: str | Path | None = None,
    view: bool = False,
    capabilities: Iterable[object] = (),
    observers: Iterable[Observer] = (),
) -> Result:
    """Run a mission to its end. `capabilities` are objects of your own, for its leaves to use.

    Bad input raises InputError, and Ctrl-C raises KeyboardInterrupt once the robots have stopped.
    Anything else that goes wrong is in the result.
    """
    if camera not in ("rendered", "geometric"):
        raise InputError(f"camera: expected rendered or geometric, not {camera!r}")
    if not isinstance(seed, int) or seed < 0:
        raise InputError(f"seed: expected a whole number from 0 up, not {seed!r}")
    for name, items in (("settings", settings), ("plugins", plugins)):
        if isinstance(items, str | Path | Mapping):
            raise InputError(f"{name}: expected a list, one item for each option, not {items!r}")
    spec = RunSpec(
        str(mission),
        world=_name(world),
        robot=_name(robot),
        seed=seed,
        camera=camera,
        saved_map=_name(saved_map),
        settings=tuple(settings),
        plugins=tuple(plugins),
        time_limit=time_limit,
        capabilities=tuple(capabilities),
    )
    watching = list(observers)
    with ExitStack() as stack:
        if view or record:
            from saras.viewer.watcher import Viewing, Watcher

            watcher = Watcher(Viewing() if view else None, Path(record) if record else None)
            watching.append(stack.enter_context(watcher))
        result = run_mission(spec, watching)
    if result.interrupted:
        raise KeyboardInterrupt
    return result


def _name(name_or_path: str | Path | None) -> str | None:
    return None if name_or_path is None else str(name_or_path)
