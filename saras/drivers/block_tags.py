"""The tags that a block wears."""

from functools import cache

from saras.drivers.robot import BlockSpec
from saras.perception.tag_body import TagBody

FACES = 4


@cache
def block_tags(spec: BlockSpec, family: str, number: int) -> TagBody:
    first_id = spec.first_id + FACES * number
    return TagBody.cube(family, spec.tag_size, spec.side, spec.side / 2, first_id)
