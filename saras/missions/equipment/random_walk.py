"""A random walk over the site, drawn from the robot's own seed."""

import numpy as np

from saras.capabilities.random_walk import RandomWalk
from saras.drivers.site import Site
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> RandomWalk | None:
    site = outfitter.get(Site)
    return RandomWalk(site, np.random.default_rng(outfitter.seed)) if site else None
