"""What one robot believes, gathered for displays."""

from dataclasses import dataclass

from saras.geometry import Floats, Pose
from saras.missions.seeker import Seeker
from saras.navigation.grid import Grid, Mask
from saras.navigation.marks import Mark
from saras.navigation.searching import pla
from saras.perception.observations import View


@dataclass(frozen=True)
class Tracked:
    """Another robot, where this one takes it to be."""

    name: str
    pose: Pose
    radius: float
    unseen_for: float


@dataclass(frozen=True)
class Picture:
    """`covered` and `lost_areas` lie over `grid`, which the next tick changes in place."""

    pose: Pose
    radius: float
    home: Pose
    lost: bool
    grid: Grid
    covered: Mask
    lost_areas: Mask | None
    paths: tuple[Floats, ...]
    tracked: tuple[Tracked, ...]
    view: View | None
    marks: tuple[Mark, ...] = ()

    @classmethod
    def of(cls, seeker: Seeker) -> "Picture":
        navigator, coverage = seeker.navigator, seeker.coverage
        return cls(
            pose=navigator.pose,
            radius=navigator.limits.radius,
            home=navigator.home,
            lost=navigator.lost,
            grid=seeker.localiser.grid,
            covered=coverage.settled,
            lost_areas=pla.lost_area(coverage) if seeker.search.seeking_lost_areas else None,
            paths=tuple(path.points for path in navigator.paths),
            tracked=tuple(
                Tracked(f"blind{number}", bot.pose, bot.radius, bot.unseen_for)
                for number, bot in enumerate(seeker.blind.all)
                if bot.found or bot.present
            ),
            view=seeker.view,
            marks=tuple(
                mark
                for capability in seeker.capabilities
                if hasattr(capability, "marks")
                for mark in capability.marks()
            ),
        )
