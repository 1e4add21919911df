"""The camera's frames, for keeping."""

from saras.capabilities.album import Album
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> Album | None:
    seeker, drivers = outfitter.seeker, outfitter.drivers
    if not drivers.tags:
        return None
    return Album(drivers.badge.name, lambda: seeker.view, seeker.localiser.pose_at)
