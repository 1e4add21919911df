"""The link's bytes, as docs/link.md lays them out.

A frame is a fixed header, a payload whose size its kind decides, and a seal: a CRC-32, or an HMAC
where the two ends share a key. A reader that meets anything else moves on by one byte and looks for
the next frame, so damage costs only the frames that it touches.
"""

import hmac
import math
import struct
import zlib
from collections.abc import Iterator
from enum import IntEnum
from typing import Any, NamedTuple

MAGIC = b"SB"
VERSION = 1
MAX_WAYPOINTS = 255
MAX_MAGNITUDE = 1e7  # of a number in a payload: no sum or product of such numbers can overflow


class Kind(IntEnum):
    ROBOT_GLOBAL_POSITION = 1
    ROBOT_GLOBAL_WAYPOINT = 2
    ROBOT_NULL_TERMINATOR = 3
    ACKNOWLEDGEMENT = 4
    STATUS = 5
    HEARTBEAT = 6


class Verdict(IntEnum):
    """What an acknowledgement says of a position or a route."""

    ACCEPTED = 0
    INCOMPLETE = 1
    NOT_PLACED = 2


class Message(NamedTuple):
    """One frame. `time` is on its sender's clock; `echo` is the last `time` heard from the peer."""

    kind: Kind
    session: int
    seeker: int
    sequence: int
    time: float
    echo: float
    payload: tuple[Any, ...] = ()


_PREFIX = struct.Struct(">2sBBBB")  # magic, version, kind, size of payload, size of seal
_HEADER = struct.Struct(">QQIdd")
_PAYLOADS = {
    Kind.ROBOT_GLOBAL_POSITION: struct.Struct(">6d"),  # a pose on the map, and the odometry there
    Kind.ROBOT_GLOBAL_WAYPOINT: struct.Struct(">3d"),
    Kind.ROBOT_NULL_TERMINATOR: struct.Struct(">BI"),  # waypoints sent, oldest position to use
    Kind.ACKNOWLEDGEMENT: struct.Struct(">IB"),  # sequence, verdict
    Kind.STATUS: struct.Struct(">I5dB"),  # boot, odometry, its age, the echo's age, moving
    Kind.HEARTBEAT: struct.Struct(">"),
}
_PAYLOAD_START = _PREFIX.size + _HEADER.size


def in_range(numbers: tuple[float, ...]) -> bool:
    """Whether a payload may carry these. NaN and infinity are out of range."""
    return all(abs(number) <= MAX_MAGNITUDE for number in numbers if isinstance(number, float))


def is_from_blind(frame: bytes) -> bool:
    return _PREFIX.unpack_from(frame)[2] in (Kind.STATUS, Kind.ACKNOWLEDGEMENT)


class Codec:
    """Turns messages into frames, and one stream of bytes back into messages."""

    def __init__(self, key: bytes | None = None) -> None:
        self.discarded = 0  # bytes that belonged to no valid frame
        self.peer_version = VERSION  # as the stream's first bytes give it
        self._key = key
        self._seal_size = len(self._seal(b""))
        self._prefixes = {
            kind: _PREFIX.pack(MAGIC, VERSION, kind, payload.size, self._seal_size)
            for kind, payload in _PAYLOADS.items()
        }
        self._kinds = {prefix: kind for kind, prefix in self._prefixes.items()}
        self._unread = b""

    def encode(self, message: Message) -> bytes:
        kind = message.kind
        body = self._prefixes[kind] + _HEADER.pack(*message[1:6])
        body += _PAYLOADS[kind].pack(*message.payload)
        return body + self._seal(body)

    def decode(self, data: bytes) -> Iterator[Message]:
        """The messages that these bytes complete."""
        for frame in self.frames(data):
            kind = self._kinds[frame[: _PREFIX.size]]
            session, seeker, sequence, time, echo = _HEADER.unpack_from(frame, _PREFIX.size)
            payload = _PAYLOADS[kind].unpack_from(frame, _PAYLOAD_START)
            if math.isfinite(time) and in_range(payload):
                yield Message(kind, session, seeker, sequence, time, echo, payload)

    def frames(self, data: bytes) -> list[bytes]:
        """The whole, rightly sealed frames that these bytes complete."""
        stream, start, frames = self._unread + data, 0, []
        while len(stream) - start >= _PREFIX.size:
            kind = self._kinds.get(stream[start : start + _PREFIX.size])
            if kind is not None:
                seal = start + _PAYLOAD_START + _PAYLOADS[kind].size
                end = seal + self._seal_size
                if end > len(stream):
                    break
                if hmac.compare_digest(stream[seal:end], self._seal(stream[start:seal])):
                    frames.append(stream[start:end])
                    start = end
                    continue
            if not self.discarded and stream.startswith(MAGIC, start):
                self.peer_version = stream[start + len(MAGIC)]
            found = stream.find(MAGIC, start + 1)
            resume = found if found >= 0 else len(stream) - 1
            self.discarded += resume - start
            start = resume
        self._unread = stream[start:]
        return frames

    def _seal(self, body: bytes) -> bytes:
        if self._key is None:
            return zlib.crc32(body).to_bytes(4, "big")
        return hmac.digest(self._key, body, "sha256")[:16]
