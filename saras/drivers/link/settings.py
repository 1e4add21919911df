"""The `link:` section of a robot file: where the Blind bots listen, and the key that they share."""

import ipaddress
import os
import re
from pathlib import Path
from typing import Annotated, NamedTuple

from pydantic import AfterValidator

from saras.files import InputError, read_text
from saras.files.models import FileModel, RelativePath

DEFAULT_PORT = 7487
KEY_VARIABLE = "SARAS_LINK_KEY"
SHORTEST_KEY = 16


class Address(NamedTuple):
    host: str
    port: int

    @classmethod
    def parse(cls, text: str) -> "Address":
        """From HOST, HOST:PORT or [IPV6]:PORT."""
        match = re.fullmatch(r"(?:\[([\w:.%]+)\]|([\w.-]+))(?::(\d{1,5}))?", text.strip(), re.ASCII)
        if match is None or not 0 < int(match[3] or DEFAULT_PORT) < 65536:
            raise ValueError(f"'{text}' is not an address such as 127.0.0.1:{DEFAULT_PORT}")
        return cls(match[1] or match[2], int(match[3] or DEFAULT_PORT))

    @property
    def is_loopback(self) -> bool:
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host == "localhost"

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


class LinkSettings(FileModel):
    """Blind bot n listens at `blind[n]`."""

    blind: tuple[Annotated[str, AfterValidator(lambda text: str(Address.parse(text)))], ...] = (
        f"127.0.0.1:{DEFAULT_PORT}",
    )
    key_file: RelativePath | None = None


def read_key(path: Path | None) -> bytes | None:
    """The shared key: that file's text, or else the environment's, less white space around it."""
    if path is None and not os.environ.get(KEY_VARIABLE):
        return None
    key = (read_text(path) if path else os.environ[KEY_VARIABLE]).strip().encode()
    if len(key) < SHORTEST_KEY:
        where = "" if path else f" in {KEY_VARIABLE}"
        raise InputError(
            f"the key{where} has {len(key)} characters and needs at least {SHORTEST_KEY}: "
            "`openssl rand -hex 32` makes a good one",
            path,
        )
    return key


def require_key(address: Address, key: bytes | None) -> None:
    if key is None and not address.is_loopback:
        raise InputError(
            f"{address} is not on loopback, so the link needs a shared key: give both robots the "
            f"same one, in the robot file's link.key_file or in {KEY_VARIABLE}"
        )
