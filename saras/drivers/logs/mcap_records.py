"""The schemas, channels and messages of an MCAP file, up to the very place where it was cut.

The mcap package parses each record, but would drop the whole of a chunk that is cut short, and a
chunk may hold minutes of scans. A record is an opcode, a length and a body (mcap.dev/spec).
"""

import io
import struct
import zlib
from collections.abc import Generator, Iterator
from typing import BinaryIO

import lz4.frame
import zstandard
from mcap.data_stream import ReadDataStream
from mcap.opcode import Opcode
from mcap.records import Channel, McapRecord, Message, Schema

_MAGIC_BYTES = 8
_RECORD = struct.Struct("<BQ")
_CHUNK = struct.Struct("<24xII")  # after two times and a size: the CRC, and a name's length


def read_records(file: BinaryIO) -> Iterator[McapRecord]:
    """Raises EOFError, after all that can be read, if the file has no footer."""
    end = file.seek(0, io.SEEK_END)
    file.seek(_MAGIC_BYTES)
    if not (yield from _records(file, end)):
        raise EOFError("it has no footer")


def _records(file: BinaryIO, end: int) -> Generator[McapRecord, None, bool]:
    """Returns whether it met the footer."""
    while header := file.read(_RECORD.size):
        opcode, size = _RECORD.unpack(header.ljust(_RECORD.size, b"\xff"))
        body = file.read(min(size, end - file.tell()))
        whole, stream = len(body) == size, ReadDataStream(io.BytesIO(body))
        if opcode == Opcode.CHUNK and len(body) > _CHUNK.size:
            content = _unpacked(body, whole)
            yield from _records(io.BytesIO(content), len(content))
        if not whole:
            raise EOFError("it ends in the middle of a record")
        if opcode == Opcode.SCHEMA:
            yield Schema.read(stream)
        elif opcode == Opcode.CHANNEL:
            yield Channel.read(stream)
        elif opcode == Opcode.MESSAGE:
            yield Message.read(stream, size)
        elif opcode == Opcode.FOOTER:
            return True
    return False


def _unpacked(chunk: bytes, whole: bool) -> bytes:
    crc, length = _CHUNK.unpack_from(chunk)
    compression, content = chunk[_CHUNK.size :][:length], chunk[_CHUNK.size + length + 8 :]
    if compression == b"zstd":
        content = zstandard.ZstdDecompressor().decompressobj().decompress(content)
    elif compression == b"lz4":
        content = lz4.frame.LZ4FrameDecompressor().decompress(content)
    if whole and crc and crc != zlib.crc32(content):
        raise ValueError("a chunk fails its checksum")
    return content
