"""Picture files: reading them as grey, and saving them with their tags marked."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import PIL.Image
from PIL import ImageDraw, ImageFont, ImageOps

from saras.files import InputError, did_you_mean
from saras.files.writing import writing
from saras.geometry import Floats
from saras.perception.observations import Detection, Image

AXIS_COLOURS = ("red", "lime", "dodgerblue")


def read_picture(path: Path) -> Image:
    """Any common format, upright, in 8-bit grey, with white behind whatever is transparent."""
    try:
        with PIL.Image.open(path) as picture:
            return _grey(ImageOps.exif_transpose(picture) or picture)
    except FileNotFoundError:
        hint = did_you_mean(path.name, (file.name for file in path.parent.glob("*")))
        raise InputError(f"no such image{hint}", path) from None
    except PIL.UnidentifiedImageError:
        cause = "is not an image, or its header is damaged" if path.stat().st_size else "is empty"
        raise InputError(f"{cause}; expected PNG, JPEG, PGM, TIFF or the like", path) from None
    except Exception as error:  # each of Pillow's decoders fails in a way of its own
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot be read as an image: {cause}", path) from None


def _grey(picture: PIL.Image.Image) -> Image:
    if picture.mode[0] in "IF":  # 10, 12 or 16 bits, and the file does not say which
        deep = np.nan_to_num(np.asarray(picture, dtype=np.float64)).clip(min=0)
        return np.asarray(np.rint(deep * 255 / (deep.max() or 1)), dtype=np.uint8)
    if "A" in picture.getbands() or "transparency" in picture.info:
        paper = PIL.Image.new("RGBA", picture.size, "white")
        picture = PIL.Image.alpha_composite(paper, picture.convert("RGBA"))
    return np.array(picture.convert("L"))


def save_marked(path: Path, image: Image, tags: Sequence[tuple[Detection, Floats | None]]) -> None:
    """Outline and number each tag. With it may come the pixels of its origin and axes' tips."""
    picture = PIL.Image.fromarray(image).convert("RGB")
    pen, width = ImageDraw.Draw(picture), max(2, picture.width // 600)
    font = ImageFont.load_default(8 * width)
    for tag, axes in tags:
        pen.line(tag.corners[[0, 1, 2, 3, 0]].ravel().tolist(), "orange", width)
        if axes is not None:
            for tip, colour in zip(axes[1:], AXIS_COLOURS, strict=True):
                pen.line([*axes[0], *tip], colour, width)
        above = (tag.centre[0], tag.corners[:, 1].min() - width)
        pen.text(above, str(tag.id), "yellow", font, "mb", stroke_width=width, stroke_fill="black")
    with writing(path):
        picture.save(path)
