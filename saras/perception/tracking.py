"""Following another robot over time, with an extended Kalman filter on its pose.

Its own odometry moves the estimate; tags correct all of it, and its outline in a scan corrects its
position. A measurement that disagrees is believed only when the next one repeats it.
"""

import math

import numpy as np

from saras.geometry import ORIGIN, Floats, Pose, wrap
from saras.perception.observations import Sighting

STALE = 0.5  # seconds after which a sighting is too old to use
GATE = 20.0  # squared Mahalanobis distance beyond which a measurement disagrees
SURE_HEADING = 0.1  # radians, one sigma
_OWN_ERROR = np.diag([0.008, 0.008, 0.015]) ** 2  # the observer's pose is not exact either
_OUTLINE_ERROR = np.eye(2) * 0.01**2
_HEARSAY = np.diag([0.04, 0.04, math.pi]) ** 2
_LONG_AGO = 60.0
_DRIFT_PER_METRE = np.array([0.02, 0.02, 0.12]) ** 2
_DRIFT_PER_RADIAN = np.array([0.003, 0.003, 0.05]) ** 2


class Track:
    """A pose on the map, with its uncertainty and the times of the latest evidence."""

    def __init__(self) -> None:
        self.pose = ORIGIN
        self.covariance: Floats = np.eye(3)
        self.sighted_at = -math.inf
        self.confirmed_at = -math.inf
        self._dissent: Pose | None = None

    @property
    def heading_known(self) -> bool:
        return bool(self.covariance[2, 2] < SURE_HEADING**2)

    def advance(self, step: Pose) -> None:
        """The robot's odometry says that it has moved by this much."""
        if self.sighted_at == -math.inf or step == ORIGIN:
            return
        moved = self.pose @ step
        lever = np.eye(3)
        lever[:2, 2] = self.pose.y - moved.y, moved.x - self.pose.x
        drift = _DRIFT_PER_METRE * math.hypot(step.x, step.y) + _DRIFT_PER_RADIAN * abs(step.theta)
        self.pose, self.covariance = moved, lever @ self.covariance @ lever.T + np.diag(drift)

    def doubt(self, metres: float, radians: float) -> None:
        """The robot may have moved by about this much without our hearing of it."""
        self.covariance = self.covariance + np.diag([metres, metres, radians]) ** 2

    def assume(self, pose: Pose, now: float) -> None:
        """Take a position on trust. It counts as sighted long ago, with its heading unknown."""
        self.pose, self.covariance = pose, _HEARSAY.copy()
        self.sighted_at = max(self.sighted_at, now - _LONG_AGO)
        self.confirmed_at = max(self.confirmed_at, self.sighted_at)

    def sight(self, sighting: Sighting, observer: Pose, now: float, since: Pose = ORIGIN) -> bool:
        """Take in a sighting, made when the robot had moved by `since`. False if it is rejected."""
        if now - sighting.stamp > STALE or sighting.stamp <= self.sighted_at:
            return False
        seen = observer @ sighting.pose @ since.inverse()
        cos, sin = math.cos(observer.theta), math.sin(observer.theta)
        turn = np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
        noise = turn @ sighting.covariance @ turn.T + _OWN_ERROR
        used = 2 if sighting.ambiguous else 3
        if self.sighted_at == -math.inf or not self._correct(seen, noise[:used, :used]):
            repeated = self._dissent is not None and self._dissent.distance_to(seen) < 0.15
            if self.sighted_at != -math.inf and not repeated:
                self._dissent = seen
                return False
            self.pose, self.covariance = seen, np.eye(3) * math.pi**2
            self.covariance[:used, :used] = noise[:used, :used]
        self.sighted_at = sighting.stamp
        self.confirmed_at = max(self.confirmed_at, sighting.stamp)  # a scan may be newer
        self._dissent = None
        return True

    def confirm(self, stamp: float, centre: Pose, since: Pose = ORIGIN) -> bool:
        """Take in the centre of the robot's outline in a scan. False if it is rejected."""
        seen = Pose(centre.x, centre.y, self.pose.theta + since.theta) @ since.inverse()
        if not self._correct(seen, _OUTLINE_ERROR):
            return False
        self.confirmed_at = max(self.confirmed_at, stamp)
        return True

    def _correct(self, seen: Pose, noise: Floats) -> bool:
        used, pose = len(noise), self.pose
        error = np.array((seen.x - pose.x, seen.y - pose.y, wrap(seen.theta - pose.theta)))[:used]
        weight = np.linalg.inv(self.covariance[:used, :used] + noise)
        if error @ weight @ error > GATE:
            return False
        gain = self.covariance[:, :used] @ weight
        x, y, theta = (gain @ error + pose).tolist()
        self.pose = Pose(x, y, wrap(theta))
        self.covariance = self.covariance - gain @ self.covariance[:used]
        return True
