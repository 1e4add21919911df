"""Where the server listens, and the names by which it will be called."""

import ipaddress
import socket
from typing import NamedTuple
from urllib.parse import urlsplit

from saras.files import InputError

LOOPBACK = "127.0.0.1"


class Address(NamedTuple):
    host: str = LOOPBACK
    port: int = 0  # any that is free

    @classmethod
    def parse(cls, text: str | None) -> "Address":
        """From PORT, HOST or HOST:PORT."""
        try:
            parts = urlsplit(f"//:{text}" if text and text.isdecimal() else f"//{text or ''}")
            if parts.path or parts.username:
                raise ValueError
            return cls(parts.hostname or LOOPBACK, parts.port or 0)
        except ValueError:
            cause = "expected PORT, HOST or HOST:PORT, with a port up to 65535"
            raise InputError(cause, f"--listen {text}") from None

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def url(self) -> str:
        everywhere = (number := _as_number(self.host)) and number.is_unspecified
        return f"http://{self._replace(host=socket.gethostname()) if everywhere else self}/"

    def answers_to(self, header: str) -> bool:
        """Whether a Host header is ours, and not another site's name pointed at this machine.

        The port is not compared, since a tunnel may change it.
        """
        try:
            name = urlsplit(f"//{header}").hostname or ""
        except ValueError:
            return False
        if _is_loopback(name) or name == self.host:
            return True
        if _is_loopback(self.host):
            return False
        machine = socket.gethostname().lower()
        return _as_number(name) is not None or name in (machine, f"{machine}.local")


def _as_number(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def _is_loopback(host: str) -> bool:
    number = _as_number(host)
    return number.is_loopback if number else host == "localhost"
