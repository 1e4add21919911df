"""Sight of teammates, for robots that wear tags and have a camera."""

from saras.capabilities.mate_sightings import MateSightings
from saras.drivers.tag_camera import blind_tags
from saras.missions.equipment import Outfitter


def build(outfitter: Outfitter) -> MateSightings | None:
    robot, drivers = outfitter.robot, outfitter.drivers
    if robot.tags is None or drivers.tags is None:
        return None
    tags = [blind_tags(robot.tags, number) for number in range(drivers.badge.team_size)]
    localiser = outfitter.seeker.localiser
    return MateSightings(drivers.tags, robot.camera.mount, tags, localiser, outfitter.clock)
