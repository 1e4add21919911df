"""Tags laid out on paper at true size, each within the outline of its face of the cube."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path as Outline

from saras.files import InputError
from saras.files.writing import writing
from saras.perception.families import pattern, printed_width

PAPERS = {"a4": (0.210, 0.297), "letter": (0.2159, 0.2794), "a3": (0.297, 0.420)}
INCH = 0.0254
DOTS_PER_INCH = 600
MARGIN, CAPTION, FOOTER = 0.010, 0.008, 0.016
RULER = 0.100
SIDES = ("front", "left", "back", "right")
UPPER_SIDES = ("front left", "back left", "back right", "front right")


class Face(NamedTuple):
    """One square to cut out: `side` wide, around a tag whose corners are `size` apart."""

    family: str
    id: int
    size: float
    side: float
    place: str


def cube_faces(family: str, size: float, side: float, ids: Sequence[int]) -> list[Face]:
    """The faces of `TagBody.cube`, each named for where it goes."""
    printed = printed_width(family, size)
    if printed > side * (1 + 1e-9):
        raise InputError(
            f"a {1000 * size:g} mm {family} tag prints {1000 * printed:.1f} mm wide, "
            f"and does not fit a {1000 * side:g} mm cube"
        )
    places = [*SIDES, *(f"upper cube, {name}" for name in UPPER_SIDES)]
    return [Face(family, tag, size, side, place) for tag, place in zip(ids, places, strict=False)]


def write_sheets(path: Path, faces: Sequence[Face], paper: str = "a4") -> list[Path]:
    """Write one PDF, or an SVG or PNG file a page, and return the files."""
    if path.suffix.lower() not in (".pdf", ".svg", ".png"):
        raise InputError("tags are written as .pdf, .svg or .png", path)
    if paper.lower() not in PAPERS:
        raise InputError(f"there is no paper '{paper}'; choose from {', '.join(PAPERS)}")
    pages = _pages(faces, paper.lower())
    with writing(path):
        return _save(pages, path)


def _save(pages: Sequence[Figure], path: Path) -> list[Path]:
    # The page's own box is named so that a matplotlibrc which crops to the ink cannot resize it.
    if path.suffix.lower() == ".pdf":
        with PdfPages(path) as document:
            for page in pages:
                page.savefig(document, format="pdf", bbox_inches=page.bbox_inches)
        return [path]
    numbered = [path.with_stem(f"{path.stem}_{number + 1}") for number in range(len(pages))]
    files = numbered if len(pages) > 1 else [path]
    for page, file in zip(pages, files, strict=True):
        page.savefig(file, dpi=DOTS_PER_INCH, bbox_inches=page.bbox_inches)
    return files


def _pages(faces: Sequence[Face], paper: str) -> list[Figure]:
    (width, height), side = PAPERS[paper], faces[0].side
    columns = int((width - MARGIN) / (side + MARGIN))
    rows = int((height - 2 * MARGIN - FOOTER) / (side + CAPTION))
    if not columns or not rows:
        raise InputError(f"a face of {1000 * side:g} mm does not fit on {paper} paper")
    left = (width - columns * (side + MARGIN) + MARGIN) / 2
    pages = []
    for number, face in enumerate(faces):
        row, column = divmod(number % (rows * columns), columns)
        if row == column == 0:
            pages.append(_blank_page(width, height))
        top = MARGIN + CAPTION + row * (side + CAPTION)
        _draw(pages[-1].axes[0], face, left + column * (side + MARGIN), top)
    return pages


def _blank_page(width: float, height: float) -> Figure:
    """A page measured in metres from its top left corner, with a ruler at its foot."""
    page = Figure(figsize=(width / INCH, height / INCH), facecolor="white")
    axes = page.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    left, level = (width - RULER) / 2, height - MARGIN - FOOTER / 2
    axes.add_patch(Rectangle((left, level), RULER, 0.001, color="black", linewidth=0))
    advice = f"Print at 100 %, not fitted to the page: this bar must be {1000 * RULER:g} mm long."
    axes.text(width / 2, level + 0.003, advice, ha="center", va="top", size=8, color="black")
    return page


def _draw(axes: Axes, face: Face, left: float, top: float) -> None:
    caption = f"id {face.id}, {face.place}, this edge up; {face.family}, {1000 * face.size:g} mm"
    points = min(8.0, 100 * face.side)
    axes.text(left, top - 0.002, caption, size=points, color="black")
    axes.add_patch(Rectangle((left, top), face.side, face.side, fill=False, color="0.7", lw=0.3))
    cells, printed = pattern(face.family, face.id), printed_width(face.family, face.size)
    origin = np.array([left, top]) + (face.side - printed) / 2
    inked = np.argwhere(cells.T == 0)[:, np.newaxis] + np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    # One outline for all the cells, since separate squares show hairlines between them.
    ink = Outline.make_compound_path_from_polys(origin + inked * printed / len(cells))
    axes.add_patch(PathPatch(ink, facecolor="black", linewidth=0, snap=False))
