"""The results file, which lets an interrupted batch carry on.

It holds one JSON object a line: first the format and the batch's settings, then a record for each
run, on disk as soon as the run ends. At worst a crash tears the last line, whose run is repeated.
"""

import json
import os
from collections.abc import Mapping
from pathlib import Path

from pydantic import ValidationError

from saras.files import InputError, read_text
from saras.files.writing import writing
from saras.missions.batch.records import Record, Trial

FORMAT = 1


class Journal:
    """Opening a file that holds another batch's results is an error, and leaves it as it was.

    Only settings that both batches have are compared, so a batch may gain worlds.
    """

    def __init__(self, path: Path, settings: Mapping[str, str]) -> None:
        self.path = path
        self.records: dict[Trial, Record] = {}
        if path.exists() and not path.is_file():
            raise InputError("results can only be kept in an ordinary file", path)
        lines = read_text(path).split("\n") if path.exists() else []
        numbered = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
        theirs = self._read_header(*numbered[0]) if numbered else {}
        for number, line in numbered[1:]:
            self._read_record(number, line, may_be_torn=number == len(lines))
        differing = [key for key in settings if theirs.get(key, settings[key]) != settings[key]]
        if differing and self.records:
            cause = f"these results are of another batch, which differs in: {', '.join(differing)}"
            raise InputError(f"{cause}. Name another file, or delete this one", path)
        header = json.dumps({"format": FORMAT, "batch": {**theirs, **settings}})
        # Writing it afresh drops a torn line, and undoes any other encoding that an editor gave it.
        self._replace([header, *(record.model_dump_json() for record in self.records.values())])

    def add(self, record: Record) -> None:
        self._write(self.path, "a", [record.model_dump_json()])
        self.records[record.trial] = record

    def _read_header(self, number: int, line: str) -> dict[str, str]:
        try:
            header = json.loads(line)
            if header["format"] == FORMAT:
                return dict(header["batch"])
        except (ValueError, KeyError, TypeError):
            raise InputError("this is not a batch's results file", self.path, number) from None
        cause = f"this file is in format {header['format']!r}, and this Saras reads format {FORMAT}"
        raise InputError(f"{cause}: upgrade Saras", self.path, number)

    def _read_record(self, number: int, line: str, may_be_torn: bool) -> None:
        try:
            record = Record.model_validate_json(line)
        except ValidationError:
            if not may_be_torn:
                cause = "this record is damaged; delete its line, and the run will be repeated"
                raise InputError(cause, self.path, number) from None
        else:
            self.records[record.trial] = record

    def _replace(self, lines: list[str]) -> None:
        target = self.path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}")
        self._write(draft, "w", lines)
        draft.replace(target)

    def _write(self, path: Path, mode: str, lines: list[str]) -> None:
        with writing(self.path), path.open(mode, encoding="utf-8") as file:
            file.write("".join(f"{line}\n" for line in lines))
            file.flush()
            os.fsync(file.fileno())
