"""A real robot's camera: pictures from its middleware, or from a device on this computer."""

import threading
from collections.abc import Callable

import numpy as np

from saras.drivers.live.inlet import Inlet
from saras.drivers.robot import CameraSpec
from saras.perception.camera import CameraModel, read_camera_info
from saras.perception.observations import Frame, Image

JPEG_QUALITY = 90
_RETRY_AFTER = 1.0


class RemoteCamera:
    """Its lens is the robot file's calibration, else the one published, else a perfect one."""

    def __init__(
        self, spec: CameraSpec, pictures: Inlet[Frame], published: Inlet[CameraModel] | None = None
    ) -> None:
        self._pictures = pictures
        self._field_of_view, self._published = spec.field_of_view, published
        self._filed = read_camera_info(spec.calibration) if spec.calibration else None
        self._perfect: CameraModel | None = None

    def calibration(self) -> CameraModel | None:
        return self._filed or (self._published.latest() if self._published else None)

    def model(self) -> CameraModel | None:
        if calibration := self.calibration():
            return calibration
        if (frame := self.frame()) and (not self._perfect or self._perfect.mismatch(frame.image)):
            height, width = frame.image.shape
            self._perfect = CameraModel.pinhole(width, height, self._field_of_view)
        return self._perfect

    def frame(self) -> Frame | None:
        return self._pictures.latest()


class DeviceReader:
    """Fills an inlet from `camera.device`, on a thread since reading blocks. It reopens if lost."""

    def __init__(self, spec: CameraSpec, now: Callable[[], float]) -> None:
        self.inlet = Inlet(f"device {spec.device}", lambda image, stamp: Frame(stamp, _grey(image)))
        self._spec, self._now = spec, now
        self._closed = threading.Event()
        self._reader = threading.Thread(target=self._read, name="camera", daemon=True)
        self._reader.start()

    def close(self) -> None:
        self._closed.set()
        self._reader.join(_RETRY_AFTER)

    def _read(self) -> None:
        import cv2  # slow to import

        logging = getattr(cv2.utils, "logging", cv2)  # where older releases have it
        logging.setLogLevel(0)  # we report a missing device ourselves
        spec, due = self._spec, 0.0
        assert spec.device is not None
        while not self._closed.is_set():
            device = cv2.VideoCapture(spec.device)
            device.set(cv2.CAP_PROP_FRAME_WIDTH, spec.width)
            device.set(cv2.CAP_PROP_FRAME_HEIGHT, spec.height)
            # Every frame is taken, or old ones would queue, but only `rate` a second are decoded.
            while not self._closed.is_set() and device.grab():
                if (now := self._now()) >= due:
                    taken, image = device.retrieve()
                    if taken:
                        due = now + 0.9 / spec.rate
                        self.inlet.put(image, 0.0, now)
            self.inlet.fault = (
                "it gives no pictures" if device.isOpened() else "it cannot be opened"
            )
            device.release()
            self._closed.wait(_RETRY_AFTER)


def compress(image: Image) -> bytes:
    """As a JPEG."""
    import cv2

    return cv2.imencode(".jpg", image, (cv2.IMWRITE_JPEG_QUALITY, JPEG_QUALITY))[1].tobytes()


def decompress(data: bytes) -> Image:
    """A JPEG or PNG, in grey."""
    import cv2

    image = cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_GRAYSCALE) if data else None
    if image is None:
        raise ValueError("the compressed picture is damaged")
    return np.asarray(image, dtype=np.uint8)


def unpack_pixels(data: bytes, width: int, height: int, step: int, pixel: str) -> Image:
    """Raw rows of `step` bytes, in grey. `pixel` has a letter a byte, as in "bgr" or "-y"."""
    size = len(pixel)
    if min(width, height) <= 0 or step < width * size or len(data) < step * height:
        raise ValueError(f"{len(data)} bytes in rows of {step} are no {width}x{height} picture")
    rows = np.frombuffer(data, np.uint8, step * height).reshape(height, step)
    pixels = rows[:, : width * size].reshape(height, width, size)
    if "y" in pixel:
        return np.ascontiguousarray(pixels[..., pixel.index("y")])
    return _grey(pixels[..., [pixel.index(colour) for colour in "bgr"]])


def _grey(bgr: Image) -> Image:
    import cv2

    return bgr if bgr.ndim == 2 else np.asarray(cv2.cvtColor(bgr, cv2.COLOR_BGR2GRAY), np.uint8)
