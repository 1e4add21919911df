"""The file that `saras calibrate` reads, and the lines of a robot file that it writes."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import Field, model_validator

from saras.files import InputError
from saras.files.models import FileModel, RelativePath, load_model, place_of
from saras.geometry import ORIGIN, Mount, Pose
from saras.perception.calibration import LEAST_SIGHTINGS, Calibration, Sample, calibrate
from saras.perception.camera import CameraModel
from saras.perception.observations import Detection
from saras.perception.photos import examine
from saras.perception.tag_body import TagBody

Pixel = tuple[float, float]


class Entry(FileModel):
    """Both robots' poses in any one frame, and a picture or the corners found in one."""

    blind: Pose
    seeker: Pose = ORIGIN
    image: RelativePath | None = None
    corners: dict[int, tuple[Pixel, Pixel, Pixel, Pixel]] | None = None

    @model_validator(mode="after")
    def _has_one_source(self) -> "Entry":
        if (self.image is None) == (self.corners is None):
            raise ValueError("give either 'image' or 'corners'")
        return self


class SightingsFile(FileModel):
    format: Literal[1] = 1
    sightings: Annotated[list[Entry], Field(min_length=1)]


def calibrate_from(
    path: Path, camera: CameraModel, mount: Mount, body: TagBody
) -> tuple[Calibration, list[str]]:
    """The calibration, and remarks on whatever was left out of it."""
    entries = load_model(path, SightingsFile).sightings
    samples: list[Sample] = []
    numbers: list[int] = []
    remarks, mistakes = [], []
    for number, entry in enumerate(entries):
        try:
            tags = [tag for tag in _tags(entry, camera, body) if tag.id in body.mounts]
        except InputError as error:
            mistakes.append(place_of(path, "sightings", number, "image").error(str(error)))
            continue
        if not tags:
            remarks.append(f"{place_of(path, 'sightings', number)}: shows none of {_ids(body)}")
        samples += [Sample(entry.blind.seen_from(entry.seeker), tag) for tag in tags]
        numbers += [number] * len(tags)
    if mistakes:
        raise InputError.gather(mistakes)
    if not samples:
        raise InputError(f"no sighting shows any of {_ids(body)}", path)
    try:
        found = calibrate(samples, camera, mount, body)
    except InputError as error:
        raise InputError(error.cause, path) from None
    return found, [*remarks, *_left_out(path, numbers, samples, found), *_unmeasured(body, found)]


def robot_file_lines(found: Calibration) -> str:
    """The mounts as YAML: a robot file by itself, or the lines to change in one."""
    lines = [
        f"# From {found.used.sum()} of {len(found.used)} tag sightings, which miss by "
        f"{1000 * np.median(found.misses[found.used]):.1f} mm (median). Positions are good to "
        f"about {1000 * found.doubt:.1f} mm.",
        "# The camera's z is as given, and the tags' heights depend on it.",
        "camera:",
        f"  mount: {_flow(found.camera)}",
        "blind:",
        "  tags:",
        "    mounts:",
        *(f"      {tag}: {_flow(mount)}" for tag, mount in found.tags.items()),
    ]
    return "\n".join(lines) + "\n"


def _tags(entry: Entry, camera: CameraModel, body: TagBody) -> list[Detection]:
    if entry.image is not None:
        return [
            tag.detection for tag in examine(entry.image, [body.family], camera, body.size).tags
        ]
    return [Detection(tag, np.array(corners)) for tag, corners in (entry.corners or {}).items()]


def _ids(body: TagBody) -> str:
    return f"{body.family} ids {min(body.ids)} to {max(body.ids)}"


def _left_out(
    path: Path, numbers: Sequence[int], samples: Sequence[Sample], found: Calibration
) -> Iterator[str]:
    for number, sample, used, miss in zip(numbers, samples, found.used, found.misses, strict=True):
        if not used and sample.tag.id in found.tags:
            place = place_of(path, "sightings", number)
            yield f"{place}: tag {sample.tag.id} is left out: {1000 * miss:.0f} mm off"


def _unmeasured(body: TagBody, found: Calibration) -> Iterator[str]:
    for tag in body.ids:
        if tag not in found.tags:
            yield f"tag {tag} is not measured: it needs {LEAST_SIGHTINGS} sightings that agree"


def _flow(mount: Mount) -> str:
    values = [f"{round(length, 4) + 0:.4f}" for length in mount[:3]]
    values += [f"{round(math.degrees(angle), 2) + 0:.2f} deg" for angle in mount[3:]]
    pairs = (f"{name}: {value}" for name, value in zip(Mount._fields, values, strict=True))
    return "{" + ", ".join(pairs) + "}"
