"""The camera that draws each frame and has the real detector read it."""

import math
from statistics import NormalDist

import numpy as np

from saras.drivers.robot import Robot
from saras.drivers.sim.camera import faces, raster
from saras.drivers.sim.camera.settings import CameraNoise
from saras.drivers.sim.scene import Scene, Solid
from saras.drivers.tag_camera import TagCamera
from saras.geometry import Floats
from saras.perception.camera import CameraModel, optical_frame
from saras.perception.observations import Frame

DARKNESS = 0.02  # the share of the light that is left in a blackout
QUANTILES = 4096  # of the normal distribution: picking one is far quicker than drawing a normal


class RenderedCamera:
    """A pinhole camera with a global shutter, whose stamp is the middle of the exposure."""

    def __init__(
        self,
        scene: Scene,
        carrier: Solid,
        robot: Robot,
        settings: CameraNoise,
        rng: np.random.Generator,
    ) -> None:
        spec = robot.camera
        self._scene, self._carrier, self._rng = scene, carrier, rng
        self._model = CameraModel.pinhole(spec.width, spec.height, spec.field_of_view)
        self._foot = spec.mount.on_the_ground()
        from_pixel_corners = self._model.matrix + np.array([[0, 0, 0.5], [0, 0, 0.5], [0, 0, 0]])
        self._projection = from_pixel_corners @ np.linalg.inv(optical_frame(spec.mount))[:3]
        self._instants = settings.exposure * (
            (np.arange(raster.INSTANTS) + 0.5) / raster.INSTANTS - 0.5
        )
        normal = [NormalDist().inv_cdf((rank + 0.5) / QUANTILES) for rank in range(QUANTILES)]
        self._noise = settings.noise * np.array(normal)
        self._steps = np.zeros((spec.height, spec.width + 2))
        self._shapes: dict[str, faces.Faces] = {}
        self._frame: Frame | None = None

    def model(self) -> CameraModel:
        return self._model

    def frame(self) -> Frame | None:
        return self._frame

    def capture(self, stamp: float, *, dark: bool = False, glare: float = 0.0) -> None:
        self._draw()
        light, veil = DARKNESS if dark else 1.0, min(max(glare, 0.0), 1.0)
        pixels = self._model.height * self._model.width
        dice = self._rng.integers(2**64, size=math.ceil(pixels / 4), dtype=np.uint64)
        throws = dice.view(np.uint16)[:pixels].reshape(self._model.height, -1)
        image = raster.develop(
            self._steps, light * (1 - veil), light * 255 * veil, throws, self._noise
        )
        self._frame = Frame(stamp, image)

    def _draw(self) -> None:
        projections = self._projection @ np.linalg.inv(self._path(self._carrier))
        parts = [faces.room(self._scene.walls, self._carrier.pose @ self._foot)]
        homographies = [_homographies(projections, parts[0])]
        flat = self._scene.floor_tags
        for solid in self._scene.solids + (flat.in_picture(self._carrier.pose) if flat else []):
            if solid is not self._carrier:
                if solid.name not in self._shapes:
                    self._shapes[solid.name] = faces.robot(solid)
                parts.append(self._shapes[solid.name])
                homographies.append(_homographies(projections @ self._path(solid), parts[-1]))
        _, cells, greys = faces.Faces.joined(parts)
        raster.draw_steps(
            np.concatenate(homographies, axis=1), cells, greys, faces.SKY, self._steps
        )

    def _path(self, solid: Solid) -> Floats:
        """The 4x4 transform from a body to the world, at each instant of the exposure."""
        poses = [solid.pose @ solid.twist.travel(instant) for instant in self._instants.tolist()]
        x, y, theta = np.array(poses).T
        path = np.tile(np.eye(4), (len(poses), 1, 1))
        path[:, 0, 0] = path[:, 1, 1] = np.cos(theta)
        path[:, 1, 0], path[:, 0, 1] = np.sin(theta), -np.sin(theta)
        path[:, 0, 3], path[:, 1, 3] = x, y
        return path


def _homographies(projections: Floats, shape: faces.Faces) -> Floats:
    homographies: Floats = projections[:, np.newaxis, :, :3] @ shape.frames
    homographies[..., 2] += projections[:, np.newaxis, :, 3]
    return homographies


class RenderedTagSensor(TagCamera):
    """The rendered camera, behind the same detector as a real one."""

    def __init__(
        self,
        scene: Scene,
        carrier: Solid,
        robot: Robot,
        settings: CameraNoise,
        rng: np.random.Generator,
    ) -> None:
        self._rendered = RenderedCamera(scene, carrier, robot, settings, rng)
        super().__init__(self._rendered, robot.blind.tags.family)

    def capture(self, stamp: float, *, dark: bool = False, glare: float = 0.0) -> None:
        self._rendered.capture(stamp, dark=dark, glare=glare)
