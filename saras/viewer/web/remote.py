"""The page's hold on a run: its pace, pauses, steps and breakpoints."""

import threading
import time
from collections.abc import Callable, Iterable
from typing import Annotated, Literal

from pydantic import BaseModel, Field, TypeAdapter

from saras.missions.run import PERIOD, Run
from saras.viewer.report.messages import Body


class _Plain(BaseModel):
    do: Literal["pause", "resume", "step"]


class _Speed(BaseModel):
    do: Literal["speed"]
    speed: Annotated[float, Field(ge=0, allow_inf_nan=False)]


class _Breakpoint(BaseModel):
    do: Literal["breakpoint"]
    member: str
    node: int
    on: bool


_COMMAND: TypeAdapter[_Plain | _Speed | _Breakpoint] = TypeAdapter(_Plain | _Speed | _Breakpoint)


class Remote:
    """Commands come from the server's threads, and take effect between ticks, in `govern`.

    A `speed` of 0 is as fast as can be. `announce` is told of the controls whenever they change.
    """

    def __init__(
        self, run: Run, speed: float, paused: bool, announce: Callable[[Body], None]
    ) -> None:
        self._run, self._speed, self._paused, self._announce = run, speed, paused, announce
        self._real = run.backend is not None and run.simulation is None
        self._changed = threading.Condition()
        self._breakpoints: set[tuple[str, int]] = set()
        self._hit: tuple[str, int] | None = None
        self._steps = 0
        self._last_tick = time.monotonic()
        self._tell()

    def obey(self, text: bytes) -> None:
        """Raises ValueError unless the text is a command."""
        command = _COMMAND.validate_json(text)
        with self._changed:
            if isinstance(command, _Speed):
                self._speed = command.speed
            elif isinstance(command, _Breakpoint):
                self._set_breakpoint(command)
            else:
                self._steps = self._steps + 1 if command.do == "step" and self._paused else 0
                self._paused, self._hit = command.do != "resume", None
            self._tell()
            self._changed.notify()

    def govern(self, entered: Iterable[tuple[str, int]], held: Callable[[], None]) -> None:
        """Return when the next tick may come. `held` is called at each period of a pause."""
        with self._changed:
            if hit := next((node for node in entered if node in self._breakpoints), None):
                self._paused, self._hit, self._steps = True, hit, 0
                self._tell()
        while not self._may_go_on():
            if self._real:  # a simulation just stands still, and so a seed still fixes the run
                self._run.hold()
            if self._paused:
                held()

    def _may_go_on(self) -> bool:
        with self._changed:
            if self._steps:
                self._steps -= 1
                return True
            if self._real:
                return not self._paused
            now, period = time.monotonic(), PERIOD / self._speed if self._speed else 0.0
            early = self._last_tick + period - now
            if self._paused or early > 0:
                self._changed.wait(PERIOD if self._paused else min(early, PERIOD))
                return False
            self._last_tick = max(self._last_tick + period, now - PERIOD / 2)
            return True

    def _set_breakpoint(self, command: _Breakpoint) -> None:
        sizes = {member.name: len(member.tree.nodes) for member in self._run.members}
        if not 0 <= command.node < sizes.get(command.member, 0):
            raise ValueError("there is no such node")
        change = self._breakpoints.add if command.on else self._breakpoints.discard
        change((command.member, command.node))

    def _tell(self) -> None:
        self._announce(
            {
                "paused": self._paused,
                "speed": None if self._real else self._speed,
                "breakpoints": sorted(self._breakpoints),
                "hit": self._hit,
            }
        )
