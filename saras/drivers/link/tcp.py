"""The link over TCP. The Blind bot listens and the Seeker dials; each end is a `Channel`.

Neither blocks or raises once it is open. A connection that errs, stalls or falls silent is dropped,
and the Seeker dials again. What was in flight is lost, which the protocol allows for.
"""

import socket
import threading
import time
from contextlib import suppress

from saras.drivers.link.settings import Address, require_key
from saras.drivers.link.wire import VERSION, Codec, is_from_blind
from saras.files import InputError

PATIENCE = 2.0  # seconds without a valid frame before a connection is dropped
REDIAL_AFTER = 0.2
MAX_CONNECTIONS = 8
MAX_READ = 16384  # bytes a step from one connection, so that none can hold up the rest
MAX_FOREIGN_BYTES = 1024


class _Connection:
    """One socket, with a reader of its own so that no peer can splice into another's frames."""

    def __init__(self, stream: socket.socket, key: bytes | None, *, to_blind: bool) -> None:
        stream.setblocking(False)
        with suppress(OSError):  # the peer may have gone already
            stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.fault: str | None = None  # why it was closed
        self.proven = False
        self._to_blind = to_blind
        self._stream, self._codec, self._heard = stream, Codec(key), time.monotonic()

    def send(self, data: bytes) -> None:
        try:
            self._stream.sendall(data)
        except OSError:
            self.close("the connection was lost")

    def receive(self) -> bytes:
        frames: list[bytes] = []
        try:
            if data := self._stream.recv(MAX_READ):
                frames = self._codec.frames(data)
            else:
                self.close("the connection was closed")
        except BlockingIOError:
            pass
        except OSError:
            self.close("the connection was lost")
        # Our own frames, sent back, are rightly sealed but prove nothing.
        frames = [frame for frame in frames if is_from_blind(frame) == self._to_blind]
        if frames:
            self.proven, self._heard = True, time.monotonic()
        if self._codec.discarded > MAX_FOREIGN_BYTES or time.monotonic() - self._heard > PATIENCE:
            self.close("it sends no status: has it odometry?")
        if self.fault and self._codec.discarded and not self.proven:
            self.fault = "its frames are not valid: do both ends have the same key?"
            if (version := self._codec.peer_version) > VERSION:
                self.fault = f"its link is version {version}, not {VERSION}: upgrade Saras"
        return b"".join(frames)

    def close(self, cause: str = "closed") -> None:
        self.fault = self.fault or cause
        self._stream.close()


class TcpServer:
    """The Blind bot's end. It passes on valid frames from every peer, and answers them all."""

    def __init__(self, address: Address, key: bytes | None) -> None:
        require_key(address, key)
        family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
        try:
            self._listener = socket.create_server(address, family=family)
        except (OSError, TypeError) as error:  # TypeError is how bind refuses a malformed name
            cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
            raise InputError(f"cannot listen on {address}: {cause}") from None
        self._listener.setblocking(False)
        self._key = key
        self._connections: list[_Connection] = []

    def send(self, data: bytes) -> None:
        for connection in self._connections:
            connection.send(data)

    def receive(self) -> bytes:
        self._accept()
        data = b"".join(connection.receive() for connection in self._connections)
        self._connections = [each for each in self._connections if not each.fault]
        return data

    def close(self) -> None:
        for connection in self._connections:
            connection.close()
        self._listener.close()

    def _accept(self) -> None:
        connections = self._connections
        for _ in range(MAX_CONNECTIONS // 2):
            try:
                stream, _ = self._listener.accept()
            except OSError:
                return
            connections.append(_Connection(stream, self._key, to_blind=False))
            if len(connections) > MAX_CONNECTIONS:  # the oldest stranger makes way
                stranger = next(each for each in connections if not each.proven)
                connections.remove(stranger)
                stranger.close()


class TcpClient:
    """The Seeker's end. It dials in the background, since even a name can be slow to look up."""

    def __init__(self, address: Address, key: bytes | None) -> None:
        require_key(address, key)
        self.address = address
        self.fault: str | None = None  # why the latest attempt came to nothing
        self._key = key
        self._connection: _Connection | None = None
        self._dialler: threading.Thread | None = None
        self._closed = threading.Event()

    def send(self, data: bytes) -> None:
        if connection := self._connection:
            connection.send(data)

    def receive(self) -> bytes:
        if connection := self._connection:
            data = connection.receive()
            if connection.fault:
                self._connection, self.fault = None, connection.fault
            elif data:
                self.fault = None
            return data
        if not (self._dialler and self._dialler.is_alive()) and self._connection is None:
            self._dialler = threading.Thread(target=self._dial, name="link", daemon=True)
            self._dialler.start()
        return b""

    def close(self) -> None:
        self._closed.set()
        if connection := self._connection:
            connection.close()

    def _dial(self) -> None:
        while not self._closed.is_set():
            try:
                stream = socket.create_connection(self.address, timeout=PATIENCE)
            except (OSError, UnicodeError) as error:
                cause = getattr(error, "strerror", None) or error
                self.fault = f"cannot connect ({cause}): is `saras blind` running there?"
                self._closed.wait(REDIAL_AFTER)
            else:
                self._connection = _Connection(stream, self._key, to_blind=True)
                if self._closed.is_set():
                    self._connection.close()
                return
