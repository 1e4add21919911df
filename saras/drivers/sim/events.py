"""What goes wrong in a world, and when.

An event fires once: `at` a time, or `after_blind_drove` a distance (summed over the Blind bots).
A fault then holds `for` a while, and a move carries a robot `to` another place.
"""

from collections.abc import Sequence
from typing import Annotated, Literal, TypeVar, get_args

from pydantic import BeforeValidator, Field, model_validator

from saras.drivers.sim.settings import Share
from saras.files import did_you_mean
from saras.files.models import FieldError, FileModel
from saras.geometry import Pose
from saras.units import Metres, Seconds

_SOON = 1e-9  # sums of times are not exact


class _Event(FileModel):
    at: Annotated[Seconds, Field(ge=0)] | None = None
    after_blind_drove: Annotated[Metres, Field(ge=0)] | None = None

    @model_validator(mode="after")
    def _has_one_trigger(self) -> "_Event":
        if (self.at is None) == (self.after_blind_drove is None):
            raise ValueError("an event needs either 'at' or 'after_blind_drove', and not both")
        return self

    def is_due(self, now: float, blind_drove: float) -> bool:
        if self.after_blind_drove is not None:
            return blind_drove > self.after_blind_drove
        return self.at is not None and now + _SOON >= self.at


class Fault(_Event):
    duration: Annotated[Seconds, Field(gt=0, alias="for")]


class CameraBlackout(Fault):
    """Frames keep coming, but are dark."""

    do: Literal["camera_blackout"]


class Glare(Fault):
    """Light washes the frames out: at a strength of 1 they are white."""

    do: Literal["glare"]
    strength: Share = 0.9


class LidarDropout(Fault):
    """No scan arrives."""

    do: Literal["lidar_dropout"]


class LinkDown(Fault):
    """Whatever is sent is lost, both ways."""

    do: Literal["link_down"]


class LinkSlow(Fault):
    do: Literal["link_slow"]
    latency: Annotated[Seconds, Field(ge=0)] = 0.15


class LinkLossy(Fault):
    do: Literal["link_lossy"]
    loss: Share = 0.3


class WheelSlip(Fault):
    """A share of the wheels' turning moves nothing, though odometry counts it all.

    Without `robot`, it befalls the Seeker, or the first robot of a team. So does `move_seeker`.
    """

    do: Literal["wheel_slip"]
    slip: Share = 0.5
    robot: str | None = None


class Move(_Event):
    to: Pose
    robot: str | None = None


class MoveSeeker(Move):
    do: Literal["move_seeker"]


class MoveBlind(Move):
    """Without `robot`, it takes the Blind bot that moved last, or the first if none has."""

    do: Literal["move_blind"]


class Disable(_Event):
    """A robot of the team, by default the last, breaks down for good: it stops and falls silent."""

    do: Literal["disable"]
    robot: str | None = None


_AnyEvent = (
    CameraBlackout
    | Glare
    | LidarDropout
    | LinkDown
    | LinkSlow
    | LinkLossy
    | WheelSlip
    | MoveSeeker
    | MoveBlind
    | Disable
)
NAMES: tuple[str, ...] = tuple(
    get_args(kind.model_fields["do"].annotation)[0] for kind in get_args(_AnyEvent)
)


def check_name(name: object) -> None:
    if name not in NAMES:
        hint = did_you_mean(str(name), NAMES) or f"; the events are {', '.join(NAMES)}"
        raise FieldError(f"there is no event called '{name}'{hint}", "do")


def _names_an_event(written: object) -> object:
    if isinstance(written, _Event):
        return written
    if not isinstance(written, dict) or "do" not in written:
        raise ValueError("an event says when and what, as in {at: 20, do: link_down, for: 5}")
    check_name(written["do"])
    return written


Event = Annotated[_AnyEvent, Field(discriminator="do"), BeforeValidator(_names_an_event)]
F = TypeVar("F", bound=Fault)


class Timetable:
    """Which faults hold now, and what else is due. Whoever brings that on strikes it off."""

    def __init__(self, events: Sequence[Event]) -> None:
        self.due: list[Move | Disable] = []
        self._waiting = list(events)
        self._holding: list[tuple[float, Fault]] = []

    def advance(self, now: float, blind_drove: float) -> bool:
        """Bring it up to date. True if a fault began or ended."""
        before = self._holding
        self._holding = [(end, fault) for end, fault in before if now + _SOON < end]
        for event in [event for event in self._waiting if event.is_due(now, blind_drove)]:
            self._waiting.remove(event)
            if isinstance(event, Fault):
                self._holding.append((now + event.duration, event))
            else:
                self.due.append(event)
        return self._holding != before

    def holding(self, kind: type[F]) -> list[F]:
        return [fault for _, fault in self._holding if isinstance(fault, kind)]
