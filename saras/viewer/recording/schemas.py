"""The format's version, and the JSON Schema of each topic. docs/viewer.md describes them."""

from string import digits

from saras.viewer.report.messages import Body

FORMAT = 1
METADATA = "saras"  # the name of the record that holds the version

_NUMBER, _INTEGER = {"type": "number"}, {"type": "integer"}
_TEXT, _FLAG = {"type": "string"}, {"type": "boolean"}
_BYTES = {"type": "string", "contentEncoding": "base64"}


def _object(**properties: Body) -> Body:
    return {"type": "object", "properties": properties}


def _list(items: Body) -> Body:
    return {"type": "array", "items": items}


def _by_key(values: Body) -> Body:
    return _object() | {"additionalProperties": values}


def _numbers(names: str) -> Body:
    return _object(**dict.fromkeys(names, _NUMBER))


_TIME = _object(sec=_INTEGER, nsec=_INTEGER)
_HEADER = {"timestamp": _TIME, "frame_id": _TEXT}
_POSE = _object(position=_numbers("xyz"), orientation=_numbers("xyzw"))
_POSES = "foxglove.PosesInFrame", _object(**_HEADER, poses=_list(_POSE))
_COLOUR, _POINT = _numbers("rgba"), _numbers("xy")
_STYLE = {"outline_color": _COLOUR, "fill_color": _COLOUR, "thickness": _NUMBER}

_GRID = _object(
    **_HEADER,
    pose=_POSE,
    column_count=_INTEGER,
    cell_size=_POINT,
    row_stride=_INTEGER,
    cell_stride=_INTEGER,
    fields=_list(_object(name=_TEXT, offset=_INTEGER, type=_INTEGER)),
    data=_BYTES,
)
_OUTLINE = _object(
    timestamp=_TIME, type=_INTEGER, points=_list(_POINT), outline_colors=_list(_COLOUR), **_STYLE
)
_LABEL = _object(
    timestamp=_TIME,
    position=_POINT,
    text=_TEXT,
    font_size=_NUMBER,
    text_color=_COLOUR,
    background_color=_COLOUR,
)
_ANNOTATIONS = _object(
    timestamp=_TIME,
    circles=_list(_object(timestamp=_TIME, position=_POINT, diameter=_NUMBER, **_STYLE)),
    points=_list(_OUTLINE),
    texts=_list(_LABEL),
)
_MARK = _object(kind=_TEXT, points=_list(_list(_NUMBER)), label=_TEXT, radius=_NUMBER, closed=_FLAG)
_BODIES = _list(_object(name=_TEXT, radius=_NUMBER))
_BELIEF = _object(
    radius=_NUMBER, home=_list(_NUMBER), lost=_FLAG, tracked=_BODIES, marks=_list(_MARK)
)
_NODE = _object(status=_TEXT, earlier=_FLAG, message=_TEXT, cause=_INTEGER, ports=_by_key(_TEXT))
_STATE = _object(name=_TEXT, node=_INTEGER, start=_NUMBER, end=_NUMBER, status=_TEXT)

_SCHEMAS = {
    "pose": ("foxglove.PoseInFrame", _object(**_HEADER, pose=_POSE)),
    "poses": _POSES,
    "path": _POSES,
    "tracked": _POSES,
    "map": ("foxglove.Grid", _GRID),
    "camera": ("foxglove.CompressedImage", _object(**_HEADER, data=_BYTES, format=_TEXT)),
    "detections": ("foxglove.ImageAnnotations", _ANNOTATIONS),
    "run": ("saras.Run", _object(mission=_TEXT, description=_TEXT, seed=_INTEGER)),
    "clock": ("saras.Clock", _object(time=_NUMBER)),
    "changes": ("saras.Changes", _object()),
    "nodes": ("saras.Nodes", _by_key(_NODE)),
    "states": ("saras.States", _by_key(_STATE)),
    "blackboard": ("saras.Blackboard", _object()),
    "belief": ("saras.Belief", _BELIEF),
    "solids": ("saras.Solids", _object(solids=_BODIES)),
    "result": ("saras.Result", _object(success=_FLAG, outcome=_TEXT, reason=_TEXT, error=_TEXT)),
}


def schema_of(topic: str) -> tuple[str, Body]:
    """The name and the text of a schema, which go by the last word of the topic."""
    name, schema = _SCHEMAS[topic.rpartition("/")[2].rstrip(digits)]
    return name, {"title": name, **schema}
