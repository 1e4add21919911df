"""The camera that draws nothing: it projects the corners, then misses and errs as the other does.

`python -m benchmarks.camera_fit --write` measures the rendered camera and writes fitted.json. The
odds of reading a tag, and the mean and spread of each way in which its outline can be wrong, are
all linear in a few features of how the tag looks.
"""

import json
import math
from pathlib import Path

import numpy as np

from saras.drivers.robot import Robot
from saras.drivers.sim.camera.faces import WALL
from saras.drivers.sim.camera.settings import CameraNoise
from saras.drivers.sim.camera.sightlines import Look, Sightlines
from saras.drivers.sim.scene import Scene, Solid
from saras.geometry import Floats
from saras.perception.camera import CameraModel
from saras.perception.detector import DAZZLED
from saras.perception.observations import Detection, View

FITTED = Path(__file__).with_name("fitted.json")

# How each corner moves when the outline shifts, leans sideways, leans upwards or tapers. The
# detector fits edges, so its corners err together.
MODES = np.array([[1, 1, 1, 1], [-1, 1, 1, -1], [-1, -1, 1, 1], [1, -1, 1, -1]]) / 2


def features(look: Look, noise: float, glare: float) -> Floats:
    """What makes a tag hard to read: small or slanting cells, blur, and noise against contrast."""
    fineness, smear = 1 / max(look.narrow, 0.25), look.blur / max(look.narrow, 0.25)
    slant, grain = 1 - look.narrow / look.wide, math.log1p(noise / (1 - glare))
    blur = math.log1p(look.blur)
    return np.array(
        [1, fineness, 1 / look.wide, smear, smear * fineness, blur, slant, slant**4, grain]
    )


class GeometricTagSensor:
    def __init__(
        self,
        scene: Scene,
        carrier: Solid,
        robot: Robot,
        settings: CameraNoise,
        rng: np.random.Generator,
    ) -> None:
        self._scene, self._noise, self._rng = scene, settings.noise, rng
        self._carrier = carrier
        self._sightlines = Sightlines(scene, carrier, robot.camera, settings.exposure)
        fitted = json.loads(FITTED.read_text(encoding="utf-8"))
        self._odds, self._bias, self._spread = (
            np.array(fitted[name]) for name in ("log_odds", "bias", "log_spread")
        )
        self._view: View | None = None

    def model(self) -> CameraModel:
        return self._sightlines.model

    def view(self) -> View | None:
        return self._view

    def capture(self, stamp: float, *, dark: bool = False, glare: float = 0.0) -> None:
        glare = max(glare, 0.0)
        if dark or WALL + glare * (255 - WALL) > DAZZLED:
            self._view = View(stamp, (), usable=False)
            return
        solids, flat = self._scene.solids, self._scene.floor_tags
        if flat:
            solids = solids + flat.in_picture(self._carrier.pose, legible=True)
        looks = (look for solid in solids for look in self._sightlines.looks(solid))
        read = (self._read(look, glare) for look in looks)
        self._view = View(stamp, tuple(tag for tag in read if tag is not None))

    def _read(self, look: Look, glare: float) -> Detection | None:
        difficulty = features(look, self._noise, glare)
        if self._rng.logistic() > self._odds @ difficulty:
            return None
        spread = np.exp(self._spread @ difficulty)
        errors = self._bias @ difficulty + spread * self._rng.standard_normal(8)
        return Detection(look.id, look.corners + MODES.T @ errors.reshape(4, 2))
