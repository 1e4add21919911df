"""`saras replay`: a recording in the page, served or as one file."""

import math
import sys
from pathlib import Path

from saras.files import InputError, write_text
from saras.viewer.recording.reader import read_recording
from saras.viewer.report.messages import Message
from saras.viewer.web.address import Address
from saras.viewer.web.export import standalone_page
from saras.viewer.web.feed import Feed
from saras.viewer.web.server import Server


def serve_replay(path: Path, address: Address) -> Server:
    feed = Feed(room=math.inf)
    feed.publish(_messages(path))
    return Server(address, feed)


def export_replay(path: Path, page: Path) -> None:
    messages = _messages(path)
    if page.exists() and page.samefile(path):
        raise InputError("is the recording itself; give the page another name", page)
    write_text(page, standalone_page(messages))


def _messages(path: Path) -> list[Message]:
    recording = read_recording(path)
    if recording.warning:
        print(recording.warning, file=sys.stderr)
    return recording.messages
