"""Serves the page, streams a feed to it, and takes its commands.

Each browser has a thread that reads the feed, so a slow one holds up nobody else.
"""

import secrets
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from typing import Any

from saras.files import InputError
from saras.viewer.web.address import Address
from saras.viewer.web.feed import Feed

PAGE = Path(__file__).with_name("page")
POLL_PERIOD, HEARTBEAT_PERIOD = 0.1, 5.0
FAREWELL = 2.0  # seconds for browsers to take the last messages
BATCH = 500  # messages in one event
LONGEST_COMMAND = 4096

_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Server(ThreadingTCPServer):
    """Listens as soon as it is made. Without `obey`, there is nothing to control."""

    allow_reuse_address = daemon_threads = True
    request_queue_size = 64  # the page asks for its modules all at once

    def __init__(
        self, address: Address, feed: Feed, obey: Callable[[bytes], None] | None = None
    ) -> None:
        self.address_family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
        self.closing = threading.Event()
        self.readers: set[threading.Thread] = set()
        try:
            super().__init__(address, _Handler)
        except (OSError, TypeError) as error:  # a name that cannot be encoded is a TypeError
            cause = getattr(error, "strerror", error)
            raise InputError(f"cannot listen on {address}: {cause}") from None
        self.address = address._replace(port=self.server_address[1])
        self.feed, self.obey, self.token = feed, obey, secrets.token_urlsafe(16)
        threading.Thread(target=self._accept, daemon=True).start()

    @property
    def url(self) -> str:
        return f"{self.address.url}#token={self.token}" if self.obey else self.address.url

    def stay_until_interrupted(self) -> None:
        with suppress(KeyboardInterrupt):
            print(f"Open {self.url} (Ctrl-C ends)", flush=True)
            while True:
                time.sleep(60)

    def close(self) -> None:
        self.closing.set()
        with suppress(OSError):
            self.socket.shutdown(socket.SHUT_RDWR)  # which wakes `_accept`
        self.server_close()
        deadline = time.monotonic() + FAREWELL
        for reader in list(self.readers):
            reader.join(max(0.0, deadline - time.monotonic()))

    def _accept(self) -> None:
        """Unlike `serve_forever`, this sleeps until it is needed."""
        with suppress(OSError, ValueError):  # from the socket, once it is closed
            while not self.closing.is_set():
                self.handle_request()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exc_info()[1], OSError):  # which is just a browser that has gone
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 30
    disable_nagle_algorithm = True

    def parse_request(self) -> bool:
        if not super().parse_request():
            return False
        host, origin = self.headers.get("Host", ""), self.headers.get("Origin")
        if self.server.address.answers_to(host) and origin in (None, f"http://{host}"):
            return True
        self._reply(HTTPStatus.FORBIDDEN, b"This Host or Origin is not the viewer's own.")
        return False

    def do_GET(self) -> None:
        name = self.path.partition("?")[0].removeprefix("/") or "index.html"
        files = {file.name: file for file in PAGE.iterdir() if file.suffix in _TYPES}
        if name == "feed":
            self._stream()
        elif file := files.get(name):
            self._reply(HTTPStatus.OK, file.read_bytes(), _TYPES[file.suffix])
        else:
            self._reply(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        server, length = self.server, self.headers.get("Content-Length", "")
        if not (length.isdecimal() and int(length[:9]) <= LONGEST_COMMAND):
            return self._reply(HTTPStatus.BAD_REQUEST, b"A command is a short JSON object.")
        command, given = self.rfile.read(int(length[:9])), self.headers.get("Authorization", "")
        if self.path != "/control" or server.obey is None:
            return self._reply(HTTPStatus.NOT_FOUND)
        if not secrets.compare_digest(given.encode(), f"Bearer {server.token}".encode()):
            return self._reply(HTTPStatus.FORBIDDEN, b"Use the address that saras run printed.")
        try:
            server.obey(command)
        except ValueError as error:
            return self._reply(HTTPStatus.BAD_REQUEST, str(error).encode())
        return self._reply(HTTPStatus.NO_CONTENT)

    def log_message(self, *_: object) -> None:
        """The terminal is the run's."""

    def _stream(self) -> None:
        """Server-sent events, each a JSON list of messages."""
        server, count, last_sent = self.server, 0, 0.0
        server.readers.add(threading.current_thread())
        try:
            self._reply(HTTPStatus.OK, kind="text/event-stream")
            while True:
                closing = server.closing.is_set()
                messages, count = server.feed.since(count)
                for start in range(0, len(messages), BATCH):
                    lines = ",".join(message.line() for message in messages[start : start + BATCH])
                    self.wfile.write(f"data: [{lines}]\n\n".encode())
                if closing or server.obey is None:
                    self.wfile.write(b"event: end\ndata:\n\n")
                    return
                if time.monotonic() - last_sent > HEARTBEAT_PERIOD:
                    last_sent = time.monotonic()
                    self.wfile.write(b":\n\n")  # only a write finds out that the browser has gone
                server.closing.wait(POLL_PERIOD)
        finally:
            server.readers.discard(threading.current_thread())

    def _reply(self, status: HTTPStatus, body: bytes = b"", kind: str = "text/plain") -> None:
        self.send_response(status)
        for name, value in {"Content-Type": f"{kind}; charset=utf-8", **_HEADERS}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)
