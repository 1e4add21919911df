"""YAML files read into pydantic models, with each mistake traced back to its line."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import ErrorDetails

from saras.files.document import Listing, Scalar, Table, Value, check_format, describe, unknown_key
from saras.files.errors import InputError, Place
from saras.files.yaml_reader import read_yaml

Model = TypeVar("Model", bound=BaseModel)


class FieldError(ValueError):
    """Raise this in a validator to point below the field or model being validated.

    `keys` lead down from there, as in `FieldError("is inside a wall", "blind", 0)`. `line` and
    `column`, counted from 1, point into the text of a `|` block.
    """

    def __init__(self, cause: str, *keys: str | int, line: int = 0, column: int = 1) -> None:
        super().__init__(cause)
        self.keys, self.line, self.column = keys, line, column


class FileModel(BaseModel):
    """The base of every file's model: frozen, and strict about its keys."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )

    @model_validator(mode="before")
    @classmethod
    def _note_known_keys(cls, data: Any, info: ValidationInfo) -> Any:
        # Pydantic's report of an unknown key does not say which keys would have been right.
        if isinstance(data, dict) and info.context and "known_keys" in info.context:
            known = [field.alias or name for name, field in cls.model_fields.items()]
            info.context["known_keys"].update({key: known for key in data if key not in known})
        return data


def _beside_the_file(path: Path, info: ValidationInfo) -> Path:
    folder: Path = (info.context or {}).get("folder", Path())
    return folder / path.expanduser()


RelativePath = Annotated[Path, AfterValidator(_beside_the_file)]
"""A field that names another file, relative to the one being read."""


def load_model(path: Path | str, model: type[Model]) -> Model:
    """Read a YAML file as a model. Raises InputError with every mistake in it."""
    mistakes: list[InputError] = []
    document = read_yaml(path, mistakes)
    try:
        loaded = validate(document, model)
    except InputError as error:
        raise InputError.gather([*mistakes, error]) from None
    if mistakes:
        raise InputError.gather(mistakes)
    return loaded


def validate(document: Value, model: type[Model]) -> Model:
    """As `load_model`, for a document that has been read already."""
    if not isinstance(document, Table):
        raise document.place.error(f"expected lines of 'key: value', found {describe(document)}")
    check_format(document)
    context: dict[str, Any] = {"folder": Path(document.place.path).parent, "known_keys": {}}
    try:
        return model.model_validate(document.plain(), context=context)
    except ValidationError as error:
        raise InputError.gather(
            _explain(details, document, context["known_keys"]) for details in error.errors()
        ) from None


def place_of(path: Path | str, *keys: str | int) -> Place:
    """Where a value is written, for a mistake that shows only after its file has been loaded."""
    return _follow(read_yaml(path, []), keys)[0].place


def _follow(value: Value, keys: Sequence[str | int]) -> tuple[Value, str]:
    """The value that the keys lead to, and its dotted name. Keys that lead nowhere are skipped."""
    name = ""
    for key in keys:
        if isinstance(value, Table) and str(key) in value.entries:
            value, name = value.entries[str(key)], f"{name}.{key}"
        elif isinstance(value, Listing) and isinstance(key, int) and key < len(value.items):
            value, name = value.items[key], f"{name}[{key}]"
    return value, name.lstrip(".")


def _explain(details: ErrorDetails, document: Table, known: dict[str, list[str]]) -> InputError:
    keys, kind = details["loc"], details["type"]
    raised = details.get("ctx", {}).get("error")
    if isinstance(raised, FieldError):
        keys += raised.keys
    if kind == "extra_forbidden":
        table, key = _follow(document, keys[:-1])[0], str(keys[-1])
        place = table.key_places.get(key, table.place) if isinstance(table, Table) else table.place
        return place.error(unknown_key(key, known.get(key, [])))
    value, name = _follow(document, keys)
    place = value.place
    if isinstance(raised, FieldError) and isinstance(value, Scalar):
        place = value.place_within(raised.line, raised.column)
    cause = str(raised) if raised else _reword(details, value)
    return place.error(f"{name}: {cause}" if name else cause)


def _reword(details: ErrorDetails, value: Value) -> str:
    if details["type"].startswith("missing"):
        key = details["loc"][-1]
        return f"item {key + 1} is missing" if isinstance(key, int) else f"'{key}' is missing"
    if details["type"].startswith("unexpected_positional"):
        return "one item too many"
    if isinstance(value, Scalar) and re.fullmatch(r"[-+]?\d+,\d+", value.text):
        return f"'{value.text}' has a decimal comma; write {value.text.replace(',', '.')}"
    message = re.sub(r"^Input should be", "expected", details["msg"])
    message = re.sub(r"valid dictionary.*", "mapping", message)
    found = f", not {describe(value)}" if message.startswith("expected") else ""
    return message[0].lower() + message[1:].partition(", unable to")[0] + found
