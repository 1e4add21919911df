"""Any ROS message, to and from the plain values of a mission. Mistakes raise ValueError.

Every value is checked here, because rclpy's generated C code aborts the process on a wrong one.
"""

import importlib
import importlib.util
import math
import re
from array import array
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from saras.files import did_you_mean
from saras.units import ANGLE, LENGTH, NUMBER, dimension_of, split_quantity

_LARGEST_FLOAT = float(np.finfo(np.float32).max)


def find_type(name: str, folder: str) -> Any:
    """The class for std_msgs/msg/String or std_msgs/String. `folder` is msg, srv or action."""
    match = re.fullmatch(rf"([a-z]\w*)/(?:{folder}/)?([A-Z]\w*)", name, re.ASCII)
    if match is None:
        raise ValueError(f"'{name}' is not the name of a type, as in package/{folder}/Name")
    package, wanted = match.groups()
    # A mission must not be able to import just any package, so look before importing.
    spec = importlib.util.find_spec(package)
    places = (spec and spec.submodule_search_locations) or ()
    if not any((Path(place) / folder).is_dir() for place in places):
        raise ValueError(f"no package {package} with {folder} types: is it installed and sourced?")
    types = vars(importlib.import_module(f"{package}.{folder}"))
    if wanted not in types:
        raise ValueError(f"{package} has no {folder} {wanted}{did_you_mean(wanted, types)}")
    return types[wanted]


def build(kind: Any, values: object, frame: str, where: str = "") -> Any:
    """A message of a class. A pose may be given as [x, y, theta], and is then in `frame`."""
    if isinstance(values, kind):
        return values
    if isinstance(values, list | tuple) and kind.__name__ in ("Pose", "PoseStamped"):
        values = _pose_fields(values, frame if kind.__name__ == "PoseStamped" else None)
    message, fields = kind(), kind.get_fields_and_field_types()
    if not isinstance(values, Mapping | None):
        raise ValueError(f"{where or kind.__name__} takes {{{', '.join(fields)}}}, not {values!r}")
    for name, value in (values or {}).items():
        if name not in fields:
            hint = did_you_mean(str(name), fields) or f"; it has {', '.join(fields)}"
            raise ValueError(f"{kind.__name__} has no field '{name}'{hint}")
        setattr(message, name, _field(fields[name], value, frame, f"{where}.{name}".lstrip(".")))
    return message


def plain(value: Any) -> Any:
    """A message as mappings, lists, numbers and text."""
    if hasattr(value, "get_fields_and_field_types"):
        return {name: plain(getattr(value, name)) for name in value.get_fields_and_field_types()}
    if isinstance(value, array | np.ndarray):
        return value.tolist()
    if isinstance(value, bytes):  # an octet
        return value[0]
    return [plain(item) for item in value] if isinstance(value, list) else value


def agree(message: Any, example: Any, given: object) -> bool:
    """Whether a message has the same values as an example, in the fields that were given."""
    if isinstance(given, Mapping):
        return all(agree(getattr(message, f), getattr(example, f), given[f]) for f in given)
    if isinstance(example, float):
        return math.isclose(message, example, rel_tol=1e-6)  # it may have been a float32
    return given is None or bool(plain(message) == plain(example))


def _pose_fields(values: Any, frame: str | None) -> dict[str, Any]:
    if len(values) not in (2, 3):
        raise ValueError(f"expected a pose as [x, y, theta], not {values!r}")
    x, y, theta = LENGTH.parse(values[0]), LENGTH.parse(values[1]), ANGLE.parse((*values, 0)[2])
    turn = {"z": math.sin(theta / 2), "w": math.cos(theta / 2)}
    pose = {"position": {"x": x, "y": y}, "orientation": turn}
    return pose if frame is None else {"header": {"frame_id": frame}, "pose": pose}


def _field(kind: str, value: Any, frame: str, where: str) -> Any:
    if match := re.fullmatch(r"sequence<(.+?)(?:, (\d+))?>|(.+)\[(\d+)\]", kind):
        item, most, exactly = match[1] or match[3], match[2], match[4]
        if not isinstance(value, list | tuple | np.ndarray):
            raise ValueError(f"{where}: expected a list, not {value!r}")
        if (exactly and len(value) != int(exactly)) or (most and len(value) > int(most)):
            limit = exactly or f"at most {most}"
            raise ValueError(f"{where}: expected {limit} items, not {len(value)}")
        return [_field(item, each, frame, where) for each in value]
    if "/" in kind:
        return build(find_type(kind, "msg"), value, frame, where)
    try:
        return _scalar(kind, value)
    except ValueError as error:
        raise ValueError(f"{where}: {error}") from None


def _scalar(kind: str, value: Any) -> Any:
    if kind == "boolean":
        if not isinstance(value, bool | np.bool_):
            raise ValueError(f"expected true or false, not {value!r}")
        return bool(value)
    if match := re.fullmatch(r"w?string(?:<(\d+)>)?", kind):
        if not isinstance(value, str | int | float) or len(str(value)) > float(match[1] or "inf"):
            raise ValueError(f"expected a {kind}, not {value!r}")
        return str(value)
    number, unit = split_quantity(value)
    if unit:
        number = (dimension_of(unit) or NUMBER).parse(value)
    if "float" in kind or "double" in kind:
        if kind == "float" and abs(number) > _LARGEST_FLOAT:
            raise ValueError(f"{value!r} does not fit a float32")
        return number
    limits = np.iinfo(kind if "int" in kind else "uint8")
    whole = value if type(value) is int else int(number)
    if not (number.is_integer() and limits.min <= whole <= limits.max):
        raise ValueError(
            f"expected a whole number from {limits.min} to {limits.max}, not {value!r}"
        )
    return bytes([whole]) if kind == "octet" else whole
