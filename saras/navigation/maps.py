"""Map files: ROS map_server's YAML and image, and botlab's text.

Images are read by the rules of Nav2's map_io.cpp: darkness is occupancy unless `negate` is set, the
thresholds are inclusive, a pixel that is not opaque is unknown, and the top row is the highest.
"""

import math
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
import yaml
from numpy.typing import NDArray
from PIL import Image
from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from saras.files import InputError, read_text, write_text
from saras.files.models import FileModel, load_model, place_of
from saras.files.writing import writing
from saras.geometry import Floats, Pose
from saras.navigation.grid import Grid, Mask

_SUREST = 0.97  # the probability that stands for certainty, since log-odds must be finite
_BOTLAB_UNIT = math.log(_SUREST / (1 - _SUREST)) / 127
_BLACK, _GREY, _WHITE = 0, 205, 254
_IMAGE_SUFFIXES = (".pgm", ".png", ".bmp", ".jpg", ".jpeg")

_Threshold = Annotated[float, Field(ge=0, le=1)]
_Mode = Annotated[Literal["trinary", "scale", "raw"], BeforeValidator(lambda m: str(m).lower())]


class _MapFile(FileModel):
    model_config = ConfigDict(extra="ignore")  # as map_server does: other tools add their own keys

    image: Annotated[str, Field(min_length=1)]
    resolution: Annotated[float, Field(gt=0)]
    origin: tuple[float, float, float]
    negate: bool
    occupied_thresh: _Threshold
    free_thresh: _Threshold
    mode: _Mode = "trinary"

    @model_validator(mode="after")
    def _thresholds_are_in_order(self) -> "_MapFile":
        if self.mode != "raw" and self.free_thresh > self.occupied_thresh:
            raise ValueError("free_thresh must not be above occupied_thresh")
        return self


def read_map(path: Path | str) -> Grid:
    """Read a botlab map if the name ends in .map, and otherwise a map_server YAML file."""
    path = Path(path)
    if path.suffix.lower() in _IMAGE_SUFFIXES:
        raise InputError("an image has no scale or origin: give the map's YAML file instead", path)
    return _read_botlab(path) if path.suffix.lower() == ".map" else _read_map_server(path)


def write_map(grid: Grid, path: Path | str, image_format: Literal["pgm", "png"] = "pgm") -> None:
    """Write a map_server YAML file, and beside it a trinary image of the same name."""
    path = Path(path)
    check_map_name(path)
    image = path.with_suffix(f".{image_format}")
    pixels = np.select([grid.occupied, grid.free], [_BLACK, _WHITE], _GREY).astype(np.uint8)
    description = {
        "image": image.name,
        "mode": "trinary",
        "resolution": float(grid.resolution),
        "origin": [round(float(value), 9) for value in grid.origin],
        "negate": 0,
        "occupied_thresh": 0.65,
        "free_thresh": 0.196,  # at Nav2's usual 0.25, the grey of unknown cells would read as free
    }
    write_text(path, yaml.safe_dump(description, sort_keys=False, default_flow_style=None))
    with writing(image):
        Image.fromarray(pixels[::-1]).save(image)


def check_map_name(path: Path) -> None:
    """Refuse to write a map under a name that would not be read back as one."""
    if path.suffix.lower() in (*_IMAGE_SUFFIXES, ".map"):
        raise InputError(f"name the map's YAML file, such as {path.stem}.yaml", path)


def _read_map_server(path: Path) -> Grid:
    described = load_model(path, _MapFile)
    shade, opaque = _read_image(path, path.parent / Path(described.image).expanduser())
    if described.mode == "raw":
        percent = np.rint(shade * 255)
        probability = np.where(percent <= 100, percent / 100, 0.5)
    else:
        low, high = described.free_thresh, described.occupied_thresh
        darkness = shade if described.negate else 1 - shade
        between = (darkness - low) / max(high - low, 1e-9) if described.mode == "scale" else 0.5
        probability = np.select([~opaque, darkness <= low, darkness >= high], [0.5, 0, 1], between)
    probability = np.clip(probability[::-1], 1 - _SUREST, _SUREST)
    log_odds = np.log(probability / (1 - probability)).astype(np.float32)
    return Grid(log_odds, described.resolution, Pose(*described.origin))


def _read_image(path: Path, image_path: Path) -> tuple[Floats, Mask]:
    """Each pixel's brightness from 0 to 1, and whether it is opaque."""
    try:
        with Image.open(image_path) as image:
            if image.mode.startswith("I"):  # sixteen bits
                return np.asarray(image) / 65535, np.ones(image.size[::-1], np.bool_)
            pixels = np.asarray(image.convert("RGBA").convert("LA"))
    except FileNotFoundError:
        raise place_of(path, "image").error(f"the image {image_path} does not exist") from None
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        cause = f"cannot read the image {image_path}: {error}"
        raise place_of(path, "image").error(cause) from None
    return pixels[..., 0] / 255, pixels[..., 1] == 255


def _read_botlab(path: Path) -> Grid:
    numbered = enumerate(read_text(path).splitlines(), 1)
    lines = [(number, line.split()) for number, line in numbered if line.strip()]
    first, header = lines[0] if lines else (1, [])
    try:
        x, y, columns, rows, resolution = map(float, header)
    except ValueError:
        cause = "a botlab map begins with: origin_x origin_y width height metres_per_cell"
        raise InputError(cause, path, first) from None
    sized = columns.is_integer() and rows.is_integer() and min(columns, rows, resolution) > 0
    if not (sized and math.isfinite(x + y + resolution)):
        cause = "the width and height must be whole numbers, and the cell's size above zero"
        raise InputError(cause, path, first)
    if len(lines) - 1 != rows:
        cause = f"the header promises {rows:g} rows, but there are {len(lines) - 1}"
        raise InputError(cause, path, lines[-1][0])
    cells = [_botlab_row(words, int(columns), path, number) for number, words in lines[1:]]
    return Grid((np.array(cells) * _BOTLAB_UNIT).astype(np.float32), resolution, Pose(x, y))


def _botlab_row(words: list[str], columns: int, path: Path, line: int) -> NDArray[np.int64]:
    if len(words) != columns:
        raise InputError(f"a row needs {columns} cells, but this has {len(words)}", path, line)
    try:
        return np.array(words, dtype=np.int64)
    except (ValueError, OverflowError):
        raise InputError("each cell must be a whole number, its log-odds", path, line) from None
