"""Tags on the ground, for a robot with a camera on a site."""

from saras.capabilities.ground_tags import GroundTags
from saras.drivers.site import Site
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> GroundTags | None:
    camera, site = outfitter.drivers.tags, outfitter.get(Site)
    if camera is None or site is None:
        return None
    mount, localiser = outfitter.robot.camera.mount, outfitter.seeker.localiser
    return GroundTags(camera, mount, site, localiser, outfitter.clock)
