"""`saras detect`: the tags in pictures."""

import json
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from saras.cli._vision import length, plain_warnings
from saras.files import InputError

USUAL_FAMILIES = ["tagStandard41h12", "tag36h11"]


@plain_warnings()
def command(
    images: Annotated[list[Path], Argument(metavar="IMAGE", help="PNG, JPEG, PGM, TIFF...")],
    family: Annotated[
        list[str] | None,
        Option(help="A tag family, or 'all'. Repeatable.", show_default=", ".join(USUAL_FAMILIES)),
    ] = None,
    camera_info: Annotated[
        Path | None, Option(metavar="FILE", help="A ROS camera_info file, for poses.")
    ] = None,
    intrinsics: Annotated[
        str | None, Option(metavar="FX,FY,CX,CY", help="A lens without distortion, for poses.")
    ] = None,
    size: Annotated[
        str, Option(metavar="LENGTH", help="Between a tag's detected corners, as 0.065 or 65mm.")
    ] = "0.052",
    draw: Annotated[
        Path | None, Option(metavar="FOLDER|FILE.png", help="Save the pictures with tags marked.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print a list, one object a picture.")] = False,
) -> None:
    """Find the AprilTags in pictures, and their poses if the camera is known."""
    from saras.perception.camera import read_camera_info
    from saras.perception.families import families_named
    from saras.perception.photos import Intrinsics, drawing_paths, examine

    if camera_info and intrinsics:
        raise InputError("give --camera-info or --intrinsics, not both")
    families, metres = families_named(family or USUAL_FAMILIES), length("--size", size)
    plain_lens = Intrinsics.parse(intrinsics) if intrinsics else None
    lens = read_camera_info(camera_info) if camera_info else plain_lens
    drawings = drawing_paths(images, draw) if draw else []

    results, mistakes = [], []
    for number, image in enumerate(images):
        try:
            photo = examine(image, families, lens, metres)
            results.append(photo.as_json())
            if not as_json:
                print(photo.as_text(), flush=True)
            if drawings:
                photo.draw(drawings[number])
        except InputError as error:
            mistakes.append(error)
    if as_json:
        print(json.dumps(results))
    elif any(result["tags"] for result in results):
        hint = "For poses, give --camera-info or --intrinsics, and --size."
        print(f"Poses are for --size {metres:g} m." if lens else hint, file=sys.stderr)
    elif results and not family:
        print(f"Sought {' and '.join(families)}; --family all seeks the rest.", file=sys.stderr)
    if mistakes:
        raise InputError.gather(mistakes)
