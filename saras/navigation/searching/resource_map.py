"""Where resources have been seen, and where more are likely: the weighted quadtree.

A sighting raises the weight of its leaf and of the neighbours, and an empty visit lowers them
(Burbage, Huang, Lin, Nguyen and Becker, for the NASA Swarmathon). Here a weight is also divided by
the length of the trip, so that of two rich places the nearer is cleared first.
"""

from collections.abc import Collection

from saras.geometry import Pose
from saras.navigation.searching.quadtree import Leaf, Quadtree

WIDEST_LEAF = 0.8
UNSEEN, LIKELY, CERTAIN = 1.0, 3.0, 20.0  # weights; a sighting adds UNSEEN to each neighbour's
EMPTY, BESIDE_EMPTY = 0.05, 0.7  # the share of its weight that a leaf keeps

# A trip's cost is in metres.
FIXED_COST = 1.0
TURN_COST = 0.4  # for each radian
HOMEWARD = 0.4  # the share of the way to the nest that counts: most visits send nobody there
CLAIMED, CLAIM_COST = 1.0, 50.0  # within that distance of a teammate's goal, unless there is plenty
PLENTY = 3


class ResourceMap:
    """`places` holds the resources that are remembered, by tag."""

    def __init__(self, low: Pose, high: Pose, nest: Pose) -> None:
        self.weights = Quadtree(low, high, WIDEST_LEAF, UNSEEN)
        self.places: dict[int, Pose] = {}
        self._tags: dict[Leaf, set[int]] = {}
        self._nest = nest

    def add(self, tag: int, place: Pose) -> None:
        """A resource that is remembered already changes nothing."""
        if tag in self.places:
            return
        weights, leaf = self.weights, self.weights.leaf_at(place)
        self.places[tag], weights[leaf] = place, CERTAIN
        self._tags.setdefault(leaf, set()).add(tag)
        for other in weights.neighbours(leaf):
            if other not in self._tags:
                weights[other] = min(weights[other] + UNSEEN, LIKELY)

    def remove(self, tag: int) -> None:
        """A resource has been taken. Its leaf may still hold others that nobody has seen."""
        if tag in self.places:
            leaf = self.weights.leaf_at(self.places.pop(tag))
            self._tags[leaf].remove(tag)
            if not self._tags[leaf]:
                del self._tags[leaf]
                self.weights[leaf] = UNSEEN

    def tags_at(self, place: Pose) -> list[int]:
        """Those remembered in the leaf that holds a place."""
        return sorted(self._tags.get(self.weights.leaf_at(place), ()))

    def lower(self, place: Pose) -> None:
        """Nothing was to be seen at a place. Leaves with remembered resources keep their weight."""
        weights, leaf = self.weights, self.weights.leaf_at(place)
        for other in (leaf, *weights.neighbours(leaf)):
            if other not in self._tags:
                weights[other] *= EMPTY if other == leaf else BESIDE_EMPTY

    def best(self, pose: Pose, too_near: float, claimed: Collection[Pose]) -> Pose:
        """Where to look next: the nearest resource in the heaviest leaf, or else its centre."""

        def cost(place: Pose, spread: float) -> float:
            out, back = pose.distance_to(place), self._nest.distance_to(place)
            metres = FIXED_COST + max(out - spread, 0) + HOMEWARD * max(back - spread, 0)
            if spread:
                return metres
            taken = any(place.distance_to(goal) < CLAIMED for goal in claimed)
            if out < too_near or (taken and len(self.tags_at(place)) < PLENTY):
                metres *= CLAIM_COST
            return metres + TURN_COST * abs(pose.bearing_to(place))

        centre = self.weights.centre(self.weights.heaviest(cost))
        known = (self.places[tag] for tag in self.tags_at(centre))
        return min(known, key=pose.distance_to, default=centre)
