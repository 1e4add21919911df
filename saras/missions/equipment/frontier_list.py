"""The frontiers of the map that a team's cameras make."""

from saras.capabilities.frontier_list import FrontierList
from saras.capabilities.survey import Survey
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> FrontierList | None:
    seeker = outfitter.seeker
    return FrontierList(seeker.navigator, seeker.team) if outfitter.get(Survey) else None
