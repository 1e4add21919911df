"""The messages of a ROS 2 bag, still serialised.

The storage files are read from front to back, without their index or metadata.yaml: a recorder that
was killed writes neither, and its bag is the one that most needs reading.
"""

import io
import re
import sqlite3
from collections.abc import Collection, Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO, NamedTuple

import zstandard
from mcap import records

from saras.drivers.logs.mcap_records import read_records
from saras.files import InputError

MCAP_MAGIC, SQLITE_MAGIC = b"\x89MCAP", b"SQLite format 3\0"
ZSTD_MAGIC = bytes.fromhex("28b52ffd")
_SUFFIXES = (".mcap", ".db3", ".mcap.zstd", ".db3.zstd")


class Message(NamedTuple):
    topic: str
    kind: str
    data: bytes


def read_messages(path: Path, kinds: Collection[str], warnings: list[str]) -> Iterator[Message]:
    """The messages of these types, from a bag's folder or from one of its files."""
    for file in _storage_files(path):
        try:
            for message in _read_file(file, kinds):
                compressed = message.data.startswith(ZSTD_MAGIC)
                yield message._replace(data=_unpack(message.data)) if compressed else message
        except Exception as error:  # each decoder fails in a way of its own
            cause = str(error) or "it ends in the middle of a record"
            warnings.append(f"{file.name} is truncated or damaged ({cause}); read what came before")


def _storage_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = [file for file in path.iterdir() if file.name.endswith(_SUFFIXES)]
    files = [file for file in files if file.with_suffix("") not in files]  # packed and unpacked
    if not files:
        raise InputError("this folder is not a ROS 2 bag: it has no .mcap or .db3 file", path)
    return sorted(files, key=lambda file: [int(n) for n in re.findall(r"\d+", file.name)])


def _unpack(data: bytes) -> bytes:
    return zstandard.ZstdDecompressor().stream_reader(io.BytesIO(data)).read()


def _read_file(path: Path, kinds: Collection[str]) -> Iterator[Message]:
    with path.open("rb") as file:
        magic = file.read(len(SQLITE_MAGIC))
        file.seek(0)
        if magic.startswith(ZSTD_MAGIC):
            with TemporaryDirectory() as folder:
                unpacked = Path(folder, "unpacked")
                with unpacked.open("wb") as copy:
                    zstandard.ZstdDecompressor().copy_stream(file, copy)
                yield from _read_file(unpacked, kinds)
        elif magic == SQLITE_MAGIC:
            yield from _read_sqlite(path, kinds)
        else:
            yield from _read_mcap(file, kinds)


def _read_mcap(file: BinaryIO, kinds: Collection[str]) -> Iterator[Message]:
    schemas: dict[int, str] = {}
    wanted: dict[int, tuple[str, str]] = {}
    for record in read_records(file):
        if isinstance(record, records.Schema):
            schemas[record.id] = record.name
        elif isinstance(record, records.Channel):
            if record.message_encoding == "cdr" and schemas.get(record.schema_id) in kinds:
                wanted[record.id] = record.topic, schemas[record.schema_id]
        elif isinstance(record, records.Message) and record.channel_id in wanted:
            yield Message(*wanted[record.channel_id], record.data)


def _read_sqlite(path: Path, kinds: Collection[str]) -> Iterator[Message]:
    # Messages may still be in a write-ahead log. Without one, nothing need be locked or written.
    mode = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
    with closing(sqlite3.connect(f"{path.resolve().as_uri()}?{mode}", uri=True)) as database:
        database.execute("PRAGMA writable_schema = ON")  # or a cut file is refused outright
        topics = database.execute("SELECT id, name, type FROM topics").fetchall()
        wanted = {number: (name, kind) for number, name, kind in topics if kind in kinds}
        for number, data in database.execute("SELECT topic_id, data FROM messages ORDER BY id"):
            if number in wanted:
                yield Message(*wanted[number], bytes(data))
        if path.stat().st_size % database.execute("PRAGMA page_size").fetchone()[0]:
            raise EOFError("it ends in the middle of a page")
