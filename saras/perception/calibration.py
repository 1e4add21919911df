"""Measuring where the camera and the tags are mounted, from sightings at known poses.

Each sighting closes the chain robot <- camera <- tag <- body, whose ends are known. All the mounts
are adjusted together until the tags' corners lie on the rays on which they were seen. A wrongly
noted pose or a misread tag would drag a plain average along, so the fit is reweighted to discount
what disagrees with the majority, and then repeated without it.

Robots that stay on the floor cannot tell a higher camera from higher tags. The camera's height is
therefore kept as given, and the tags' heights are found relative to it.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.spatial.transform import Rotation

from saras.files import InputError
from saras.geometry import Floats, Mount, Pose, wrap
from saras.perception.camera import MOUNT_FROM_OPTICAL, CameraModel, optical_frame
from saras.perception.observations import Detection
from saras.perception.tag_body import UNIT_CORNERS, TagBody
from saras.perception.tag_pose import tag_pose

LEAST_SIGHTINGS = 3  # of each tag: it takes two to outvote one
ROUNDS, STEPS = 12, 10  # of reweighting, and of the solver in each
OUTLIER, NEVER_AN_OUTLIER = 4.0, 0.001  # times the median miss, and metres
WORST_MEDIAN_MISS = 0.02  # metres
WORST_DOUBT = 0.01  # metres, one sigma, in the position of any mount
HEIGHT = Mount._fields.index("z")
PRINT_FROM_MOUNT = np.array([[0.0, 1, 0], [0, 0, -1], [-1, 0, 0]])  # `tag_pose`'s frame of a tag


class Sample(NamedTuple):
    """One tag, seen while its body stood at a known pose in the observing robot's frame."""

    pose: Pose
    tag: Detection


@dataclass(frozen=True)
class Calibration:
    """The mounts found. `misses` (metres, RMS over the corners) and `used` go sample by sample."""

    camera: Mount
    tags: Mapping[int, Mount]
    misses: Floats
    used: NDArray[np.bool_]
    doubt: float


def calibrate(
    samples: Sequence[Sample], camera: CameraModel, mount: Mount, body: TagBody
) -> Calibration:
    """Find the mounts, starting from a rough one for the camera. The tags' need not be known.

    Tags with too few sightings are left out. Raises InputError if the sightings disagree, or are
    too much alike to tell the mounts apart.
    """
    chain = _Chain(samples, camera, body.size, mount.z)
    used = chain.well_seen(np.ones(len(samples), dtype=bool))
    guesses = [_guess(samples, tag, camera, mount, body) for tag in chain.ids]
    mounts = np.delete(np.ravel([mount, *guesses]), HEIGHT)
    for _ in range(ROUNDS):
        misses = chain.misses(mounts)
        scale = max(float(np.median(misses[used])), NEVER_AN_OUTLIER / OUTLIER)
        mounts, _ = chain.fit(mounts, used / (1 + (misses / scale) ** 2))
    for _ in range(2):
        misses = chain.misses(mounts)
        used = chain.well_seen(misses < max(OUTLIER * np.median(misses), NEVER_AN_OUTLIER))
        mounts, information = chain.fit(mounts, used.astype(float))

    misses = chain.misses(mounts)
    measured = np.concatenate([[True], np.bincount(chain.which[used], minlength=len(guesses)) > 0])
    doubt = _doubt(information, measured, misses[used])
    _refuse_if_unsound(float(np.median(misses[used])), doubt)
    found = [Mount(*row[:3], *map(wrap, row[3:])) for row in chain.unpack(mounts).tolist()]
    tags = {tag: found[row] for row, tag in enumerate(chain.ids, start=1) if measured[row]}
    return Calibration(found[0], tags, misses, used, doubt)


class _Chain:
    """The samples as arrays, and their residuals as a function of all the mounts in a row."""

    def __init__(
        self, samples: Sequence[Sample], camera: CameraModel, size: float, height: float
    ) -> None:
        self.ids = sorted({sample.tag.id for sample in samples})
        self.which = np.array([self.ids.index(sample.tag.id) for sample in samples], dtype=int)
        self._corners, self._height = size * UNIT_CORNERS, height
        self._bodies = np.reshape([(x, y, 0, 0, 0, theta) for (x, y, theta), _ in samples], (-1, 6))
        self._rays = np.array([camera.undistort(sample.tag.corners) for sample in samples])

    def well_seen(self, candidates: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Those of the candidates whose tag has enough of them."""
        counts = np.bincount(self.which[candidates], minlength=len(self.ids))
        enough: NDArray[np.bool_] = candidates & (counts[self.which] >= LEAST_SIGHTINGS)
        if not enough.any():
            raise InputError(f"no tag has {LEAST_SIGHTINGS} sightings that agree: add more")
        return enough

    def unpack(self, mounts: Floats) -> Floats:
        """The camera's mount, then each tag's, a row each."""
        return np.insert(mounts, HEIGHT, self._height).reshape(-1, 6)

    def residuals(self, mounts: Floats) -> Floats:
        """How far each corner is from its ray, sideways and downwards, in metres."""
        rows = self.unpack(mounts)
        on_robot = _place(self._bodies, _place(rows[1:], self._corners)[self.which])
        turn = Rotation.from_euler("xyz", rows[0, 3:]).as_matrix() @ MOUNT_FROM_OPTICAL[:3, :3]
        seen = (on_robot - rows[0, :3]) @ turn
        return np.reshape(seen[..., :2] - self._rays * seen[..., 2:], (-1, 8))

    def misses(self, mounts: Floats) -> Floats:
        return np.asarray(np.linalg.norm(self.residuals(mounts), axis=1) / 2)

    def fit(self, start: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """The best mounts, and the information matrix for residuals of unit variance."""
        root = np.sqrt(weights)[:, np.newaxis]

        def weighted(mounts: Floats) -> Floats:
            # The faint pull holds still whatever the sightings leave free.
            return np.append(self.residuals(mounts) * root, 1e-5 * (mounts - start))

        solved = least_squares(weighted, start, max_nfev=STEPS)
        return solved.x, solved.jac.T @ solved.jac


def _place(mounts: Floats, points: Floats) -> Floats:
    """Carry points through each of (n, 6) mounts."""
    turns = Rotation.from_euler("xyz", mounts[:, 3:]).as_matrix()
    return np.asarray(points @ turns.transpose(0, 2, 1) + mounts[:, np.newaxis, :3])


def _guess(
    samples: Sequence[Sample], tag: int, camera: CameraModel, mount: Mount, body: TagBody
) -> Mount:
    """Of the mounts that a tag's sightings imply one by one, that which is nearest to the rest."""
    implied = []
    for (x, y, theta), seen in samples:
        if seen.id == tag and (pose := tag_pose(seen, camera, body.size)):
            eye = np.linalg.solve(Mount(x, y, yaw=theta).matrix(), optical_frame(mount))
            in_view = np.eye(4)
            in_view[:3, :3], in_view[:3, 3] = pose.rotation @ PRINT_FROM_MOUNT, pose.translation
            implied.append(eye[:3] @ in_view)
    if not implied:
        return body.mounts[tag]
    frames = np.array(implied)
    apart = np.linalg.norm(frames[:, np.newaxis] - frames, axis=(2, 3))
    best = frames[apart.sum(axis=1).argmin()]
    return Mount(*best[:, 3], *Rotation.from_matrix(best[:, :3]).as_euler("xyz"))


def _doubt(information: Floats, measured: NDArray[np.bool_], misses: Floats) -> float:
    """One sigma of the least certain position. A misplaced robot moves four corners as one."""
    variance = 4 * max(float(np.mean(misses**2)), (NEVER_AN_OUTLIER / OUTLIER) ** 2)
    variances = np.insert(np.linalg.inv(information).diagonal(), HEIGHT, 0).reshape(-1, 6)
    return math.sqrt(variance * np.abs(variances[measured, :3]).max())


def _refuse_if_unsound(median_miss: float, doubt: float) -> None:
    if not median_miss < WORST_MEDIAN_MISS:
        raise InputError(
            f"the sightings disagree: the best mounts still miss by {1000 * median_miss:.0f} mm. "
            "Check the poses, their units and the camera's calibration"
        )
    if not doubt < WORST_DOUBT:
        raise InputError(
            "the sightings are too few or too much alike to tell the camera's mount from the "
            "tags': add some at other headings, at other ranges and to either side"
        )
