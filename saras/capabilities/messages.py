"""Values as the bytes that pass between teammates: JSON, with poses and arrays as well."""

import base64
import json
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from saras.geometry import Pose


def encode(value: object) -> bytes:
    """Raises ValueError for anything but numbers, text, poses, arrays, and lists and mappings."""
    return json.dumps(_plain(value), separators=(",", ":")).encode()


def decode(data: bytes) -> Any:
    """Tuples come back as lists, and keys as text. Raises ValueError if the data is damaged."""
    try:
        return _DECODER.decode(data.decode())
    except (TypeError, zlib.error) as error:
        raise ValueError(str(error)) from None


def _plain(value: object) -> object:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Pose):
        return {"$pose": list(map(float, value))}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, np.generic):
        return _plain(value.item())
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        packed = base64.b64encode(zlib.compress(value.tobytes(), 1)).decode()
        return {"$array": [value.dtype.str, value.shape, packed]}
    raise ValueError(f"a message cannot carry a value of the class {type(value).__name__}")


def _revive(mapping: dict[str, Any]) -> object:
    if "$pose" in mapping:
        return Pose(*mapping["$pose"])
    if "$array" in mapping:
        kind, shape, packed = mapping["$array"]
        return np.frombuffer(zlib.decompress(base64.b64decode(packed)), kind).reshape(shape)
    return mapping


_DECODER = json.JSONDecoder(object_hook=_revive)
