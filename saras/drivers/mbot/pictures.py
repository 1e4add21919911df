"""Pictures over LCM. The MBot has no message for them, so this is libbot's `bot_core.image_t`."""

import struct

from saras.drivers.live.cameras import compress, decompress, unpack_pixels
from saras.drivers.mbot.messages import microseconds, unpack
from saras.perception.observations import Frame

IMAGE = bytes.fromhex("14739ffe13d5f5f0")

_HEADER = struct.Struct(">8sq5i")  # time, width, height, row stride, pixel format, size
_NO_METADATA = bytes(4)
_JPEG = b"MJPG"
_PIXELS = {b"GREY": "y", b"RGB3": "rgb", b"BGR3": "bgr", b"YUYV": "y-", b"UYVY": "-y"}


def decode_frame(data: bytes) -> Frame:
    start = _HEADER.size
    stamp, width, height, step, code, size = unpack(_HEADER, IMAGE, "picture", data[:start])
    pixels, code = data[start : start + size], code.to_bytes(4, "little", signed=True)
    if code == _JPEG:
        return Frame(stamp, decompress(pixels))
    if code not in _PIXELS:
        known = b", ".join((_JPEG, *_PIXELS)).decode()
        raise ValueError(f"the pixel format {code!r} is not one of {known}")
    return Frame(stamp, unpack_pixels(pixels, width, height, step, _PIXELS[code]))


def encode_frame(frame: Frame) -> bytes:
    """As JPEG: a raw picture overflows the usual UDP buffers."""
    jpeg = compress(frame.image)
    height, width = frame.image.shape
    code = int.from_bytes(_JPEG, "little")
    header = IMAGE, microseconds(frame.stamp), width, height, 0, code, len(jpeg)
    return _HEADER.pack(*header) + jpeg + _NO_METADATA
