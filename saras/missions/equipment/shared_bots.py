"""The team's common Blind bots."""

from saras.capabilities.shared_bots import SharedBots
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> SharedBots:
    seeker = outfitter.seeker
    return SharedBots(seeker.team, seeker.blind, seeker.localiser, outfitter.clock)
