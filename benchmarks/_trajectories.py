"""How far one trajectory is from another. Each is an array of rows (x, y, theta)."""

import math

import numpy as np

from saras.geometry import Floats, Pose


def errors_from_the_start(estimate: Floats, truth: Floats) -> Floats:
    """Metres between the two, once their first poses are made to coincide."""
    frame = Pose(*truth[0]) @ Pose(*estimate[0]).inverse()
    return np.hypot(*(frame.place(estimate[:, :2]) - truth[:, :2]).T)


def errors_after_alignment(estimate: Floats, truth: Floats) -> Floats:
    """Metres between the two, after the rigid motion that fits them best."""
    ours, theirs = (poses[:, :2] - poses[:, :2].mean(axis=0) for poses in (estimate, truth))
    (xx, xy), (yx, yy) = ours.T @ theirs
    return np.hypot(*(Pose(0, 0, math.atan2(xy - yx, xx + yy)).place(ours) - theirs).T)


def relation_errors(stamps: Floats, estimate: Floats, relations: Floats) -> Floats:
    """Metres of error on each (t1, t2, x, y, ...) whose two times are both those of scans."""
    gaps = np.abs(relations[:, :2, None] - stamps)
    usable = gaps.min(axis=2).max(axis=1) < 1e-5
    return np.array(
        [
            Pose(*estimate[second]).seen_from(Pose(*estimate[first])).distance_to(Pose(x, y))
            for (first, second), (x, y) in zip(
                gaps.argmin(axis=2)[usable], relations[usable, 2:4], strict=True
            )
        ]
    )
