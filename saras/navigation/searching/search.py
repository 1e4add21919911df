"""Choosing lookouts one after another, so that every search comes to an end."""

from saras.geometry import Pose
from saras.navigation.manoeuvres.stances import Stances
from saras.navigation.marks import Mark
from saras.navigation.navigator import Navigator
from saras.navigation.searching import blind_spots, exploration, nooks, pla
from saras.navigation.searching.coverage import Coverage
from saras.navigation.searching.lookouts import Lookout, Reach, view_of


class Search:
    """Each method names the next place to stand, or None when nothing is left to see.

    If the last lookout has not delivered by the time the next is asked for, it was out of reach or
    an illusion of the map, and it is held against what it promised.
    """

    def __init__(self, navigator: Navigator, coverage: Coverage) -> None:
        self.coverage = coverage
        self.seeking_lost_areas = False  # for the display
        self.spoken_for: list[Pose] = []  # the lookouts of teammates
        self._navigator = navigator
        self._lookout: Lookout | None = None
        self._frontier_range: float | None = None  # if the latest lookout is for the map
        self._abandoned_frontiers: dict[float, list[Pose]] = {}  # by that range

    @property
    def worthwhile(self) -> bool:
        """Whether the latest lookout still has something to show."""
        return self._lookout is not None and self._lookout.worthwhile

    @property
    def lookout(self) -> Pose | None:
        return self._lookout.pose if self._lookout else None

    def marks(self) -> list[Mark]:
        return [Mark("lookout", [self.lookout])] if self.lookout and self.worthwhile else []

    def drop_lookout(self) -> None:
        self._lookout = None

    def next_frontier(self, within: float = 0.3) -> Pose | None:
        """A frontier that was abandoned at one range may be tried again from another."""
        reach = self._move_on()
        self._frontier_range, abandoned = within, self._abandoned_frontiers.setdefault(within, [])
        return self._adopt(exploration.nearest_frontier(reach, self.coverage, abandoned, within))

    def next_view(self) -> Pose | None:
        view = exploration.best_view(
            self._navigator, self._move_on(), self.coverage, self.spoken_for
        )
        return self._adopt(view)

    def next_nook(self) -> Pose | None:
        return self._adopt(nooks.nearest_nook(self._move_on(), self.coverage))

    def next_blind_spot(self) -> Pose | None:
        """Where the robot stands, turned to the spot. The latest lookout still holds."""
        spot = blind_spots.blind_spot(self._navigator, self.coverage)
        return self._navigator.pose.facing(spot) if spot else None

    def stances(self) -> Stances:
        return Stances(self._navigator)

    def next_lost_area(self, last_known: Pose) -> Pose | None:
        reach = self._move_on()
        self.seeking_lost_areas = True
        return self._adopt(pla.next_area(last_known, self._navigator.pose, reach, self.coverage))

    def view_of(self, target: Pose, near: float, far: float) -> Pose | None:
        self.seeking_lost_areas = False
        return view_of(target, near, far, Reach(self._navigator), self.coverage)

    def start_afresh(self) -> None:
        self.coverage.forget()
        self._lookout = None

    def _move_on(self) -> Reach:
        if self._lookout is not None and self._lookout.worthwhile:
            if self._frontier_range is not None:
                self._abandoned_frontiers[self._frontier_range].append(self._lookout.pose)
            else:
                self.coverage.note_failed_attempt(self._lookout.remaining())
        self._frontier_range, self.seeking_lost_areas = None, False
        return Reach(self._navigator)

    def _adopt(self, lookout: Lookout | None) -> Pose | None:
        self._lookout = lookout
        return lookout.pose if lookout else None
