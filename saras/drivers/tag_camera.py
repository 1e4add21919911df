"""A tag sensor made of any camera, real or simulated."""

from saras.drivers.protocols import Camera
from saras.drivers.robot import TagSpec
from saras.files import InputError
from saras.perception import detector, floor_fit
from saras.perception.camera import CameraModel
from saras.perception.observations import View
from saras.perception.tag_body import TagBody


class TagCamera:
    """Searches each new frame for tags, once."""

    def __init__(self, camera: Camera, family: str) -> None:
        detector.prepare(family)
        floor_fit.prepare()
        self._camera = camera
        self._family = family
        self._view: View | None = None

    def model(self) -> CameraModel | None:
        return self._camera.model()

    def view(self) -> View | None:
        frame = self._camera.frame()
        if frame is not None and (self._view is None or frame.stamp != self._view.stamp):
            model = self._camera.model()
            if model and (cause := model.mismatch(frame.image)):
                raise InputError(cause)
            detections = detector.detect(frame.image, self._family)
            self._view = View(frame.stamp, detections, detector.is_usable(frame.image), frame.image)
        return self._view


def blind_tags(spec: TagSpec, index: int) -> TagBody:
    """The tags that Blind bot number `index` wears, where they were measured to be if they were."""
    first_id = spec.first_id + index * spec.count
    cube = TagBody.cube(spec.family, spec.size, spec.cube, spec.height, first_id, spec.count)
    mounts = {tag: spec.mounts.get(tag, mount) for tag, mount in cube.mounts.items()}
    return TagBody(spec.family, spec.size, mounts)
