"""Writes a recording from a thread of its own, so that no tick waits for the disk."""

import json
import sys
import threading
from collections import deque
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from mcap.writer import Writer

from saras.files import InputError
from saras.files.writing import check_writable
from saras.viewer.recording.schemas import FORMAT, METADATA, schema_of
from saras.viewer.report.messages import Message

FLUSH_PERIOD = 0.7  # seconds, on the wall's clock or the mission's, whichever is sooner
LONGEST_BACKLOG = 3000  # ticks that may wait for a disk that has stalled
PATIENCE = 10.0  # seconds to wait for it at the end


class Recorder:
    """Each flush ends a chunk, so whatever has been flushed can be read if the process dies.

    If the disk fails, the recording ends there with a warning, and the run goes on.
    """

    def __init__(self, path: Path, seed: int, files: Mapping[Path, str]) -> None:
        check_writable(path)
        if path.resolve() in {file.resolve() for file in files}:
            raise InputError("is one of the mission's own files; record to another", path)
        self._path, self._file = path, path.open("wb")
        self._writer = Writer(self._file)
        self._schemas: dict[str, int] = {}
        self._channels: dict[str, int] = {}
        self._backlog: deque[Sequence[Message]] = deque()
        self._due, self._next_flush = threading.Event(), 0.0
        self._open = True
        self._thread = threading.Thread(target=self._work, args=(seed, files), daemon=True)
        self._thread.start()

    def publish(self, messages: Sequence[Message]) -> None:
        if not (self._open and messages):
            return
        self._backlog.append(messages)
        if len(self._backlog) > LONGEST_BACKLOG:
            self._give_up("the disk cannot keep up")
        if messages[-1].time >= self._next_flush:
            self._next_flush = messages[-1].time + FLUSH_PERIOD
            self._due.set()

    def close(self) -> None:
        self._open = False
        self._due.set()
        self._thread.join(PATIENCE)
        if self._thread.is_alive():
            self._give_up("the disk does not answer")

    def _work(self, seed: int, files: Mapping[Path, str]) -> None:
        writer = self._writer
        try:
            writer.start()
            writer.add_metadata(METADATA, {"format": str(FORMAT), "seed": str(seed)})
            for path, text in files.items():
                writer.add_attachment(0, 0, path.name, "application/yaml", text.encode())
            while self._open or self._backlog:
                self._due.wait(FLUSH_PERIOD)
                self._due.clear()
                for _ in range(len(self._backlog)):
                    for message in self._backlog.popleft():
                        self._write(message)
                writer.flush()  # type: ignore[no-untyped-call]
            writer.finish()  # type: ignore[no-untyped-call]
            self._file.close()
        except OSError as error:
            self._give_up(error.strerror or str(error))
            with suppress(OSError):
                self._file.close()

    def _write(self, message: Message) -> None:
        topic, stamp = message.topic, round(message.time * 1e9)
        if topic not in self._channels:
            name, schema = schema_of(topic)
            if name not in self._schemas:
                text = json.dumps(schema).encode()
                self._schemas[name] = self._writer.register_schema(name, "jsonschema", text)
            self._channels[topic] = self._writer.register_channel(
                topic, "json", self._schemas[name]
            )
        self._writer.add_message(self._channels[topic], stamp, message.text.encode(), stamp)

    def _give_up(self, cause: str) -> None:
        self._open = False
        with suppress(OSError):  # the full disk may hold standard error too
            print(f"{self._path}: the recording ends early: {cause}", file=sys.stderr)
