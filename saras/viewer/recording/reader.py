"""Reads a recording from its start, with no need of the index that a killed run never wrote."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

from mcap import records
from mcap.stream_reader import StreamReader

from saras.files import InputError
from saras.viewer.recording.schemas import FORMAT, METADATA
from saras.viewer.report.messages import Message

_MAGIC = b"\x89MCAP"


class Recording(NamedTuple):
    messages: list[Message]
    warning: str  # if it could not be read to its end


def read_recording(path: Path) -> Recording:
    try:
        with path.open("rb") as file:
            if file.read(len(_MAGIC)) != _MAGIC:
                raise InputError("is not an MCAP file; make one with saras run --record", path)
            file.seek(0)
            return _read(file, path)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", path) from None


def _read(file: BinaryIO, path: Path) -> Recording:
    messages: list[Message] = []
    whole = True
    try:
        for message in _messages(file, path):
            messages.append(message)
    except InputError:
        raise
    except Exception:  # mcap lets whatever its decoders raise pass through
        whole = False
    if not any(message.topic == "/run" for message in messages):
        cause = "was not made by saras run" if whole else "is cut short or damaged at its start"
        raise InputError(cause, path)
    warning = f"{path}: is cut short or damaged; showing its first {messages[-1].time:.1f} s"
    return Recording(messages, "" if whole else warning)


def _messages(file: BinaryIO, path: Path) -> Iterator[Message]:
    topics: dict[int, str] = {}
    ours = False
    for record in StreamReader(file, validate_crcs=True).records:
        if isinstance(record, records.Metadata) and record.name == METADATA:
            _check_format(record.metadata.get("format", ""), path)
            ours = True
        elif isinstance(record, records.Channel) and record.message_encoding == "json":
            topics[record.id] = record.topic
        elif isinstance(record, records.Message) and ours and record.channel_id in topics:
            body = dict(json.loads(record.data))
            yield Message.of(record.log_time / 1e9, topics[record.channel_id], body)


def _check_format(version: str, path: Path) -> None:
    if not version.isdecimal():
        raise InputError(f"has the unknown format '{version}'", path)
    if int(version) > FORMAT:
        cause = f"is in format {version}, and this Saras reads format {FORMAT}; upgrade Saras"
        raise InputError(cause, path)
