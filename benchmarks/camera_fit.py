"""Fit the geometric camera to the rendered one (with --write), then compare them on fresh poses."""

import json
import math
import sys

import numpy as np
from scipy.optimize import minimize

from benchmarks._camera_bench import FIGURES, Bench
from benchmarks.support import print_table
from saras.drivers.sim.camera import CameraNoise
from saras.drivers.sim.camera.geometric import FITTED, MODES, features
from saras.drivers.sim.camera.sightlines import Sightlines

FRAMES_BY_NOISE = {2.0: 6000, 1.0: 400, 3.5: 400, 6.0: 200}
CASES = [(0.3, 0), (0.5, 0), (1, 0), (1.8, 0), (2.6, 0), (0.5, 1.5), (1, 1.5), (1.8, 1.0)]


def observations(noise, frames):
    """For each tag in clear view, its features, and its errors or None if it was missed."""
    bench = Bench("rendered", seed=1000 + frames, settings=CameraNoise(noise=noise))
    sightlines = Sightlines(bench.scene, bench.seeker, bench.robot.camera, bench.settings.exposure)
    rng = bench.rng
    for _ in range(frames):
        bench.place(0.24 * math.exp(rng.uniform(0, 3)), rng.uniform(-0.5, 0.5))
        bench.set_moving()
        glare = rng.uniform(0, 0.7) if rng.random() < 0.1 else 0.0
        read = {tag.id: tag.corners for tag in bench.view(glare=glare).detections}
        for look in sightlines.looks(bench.blind):
            errors = (MODES @ (read[look.id] - look.corners)).ravel() if look.id in read else None
            yield features(look, noise, glare), errors


def fit_odds(inputs, was_read):
    """Logistic regression."""
    signed = inputs * np.where(was_read, 1, -1)[:, np.newaxis]
    start = np.zeros(inputs.shape[1])
    return minimize(lambda weights: np.logaddexp(0, -signed @ weights).mean(), start, tol=1e-7).x


def fit_error(inputs, errors):
    """The mean and log sigma of a normal whose mean absolute deviation is that of the errors."""

    def laplace_cost(weights):
        bias, log_scale = weights.reshape(2, -1) @ inputs.T
        return (np.hypot(errors - bias, 0.005) * np.exp(-log_scale) + log_scale).mean()

    bias, log_spread = minimize(laplace_cost, np.zeros(2 * inputs.shape[1])).x.reshape(2, -1)
    log_spread[0] += math.log(math.pi / 2) / 2
    return bias, log_spread


def write():
    seen = [one for noise, frames in FRAMES_BY_NOISE.items() for one in observations(noise, frames)]
    inputs = np.array([look for look, _ in seen])
    was_read = np.array([errors is not None for _, errors in seen])
    errors = np.array([errors for _, errors in seen if errors is not None])
    bias, log_spread = zip(*(fit_error(inputs[was_read], mode) for mode in errors.T), strict=True)
    fitted = {"log_odds": fit_odds(inputs, was_read), "bias": bias, "log_spread": log_spread}
    lines = (f' "{name}": {json.dumps(np.round(x, 3).tolist())}' for name, x in fitted.items())
    FITTED.write_text("{\n" + ",\n".join(lines).replace("], [", "],\n  [") + "\n}\n")


def comparison():
    benches = Bench("rendered"), Bench("geometric")
    for distance, turning in CASES:
        where = f"{distance} m" + (f", turning at {turning} rad/s" if turning else "")
        yield where, *side_by_side(b.survey(distance, 200, turning=turning) for b in benches)
    yield "in mazes, on the move", *side_by_side(b.survey_mazes(30, 100) for b in benches)


def side_by_side(surveys):
    return map(" / ".join, zip(*(survey.figures() for survey in surveys), strict=True))


if __name__ == "__main__":
    if "--write" in sys.argv:
        write()
    print("Each cell is rendered / geometric.\n")
    print_table(("Blind bot", *FIGURES), comparison())
