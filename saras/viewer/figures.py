"""The look that the plots share. They are drawn without pyplot, so they need no display."""

import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D

from saras.navigation.grid import Grid

INK, FAINT = "#1f2933", "#7b8794"
BLUE, GREEN, RED = "#0072b2", "#009e73", "#c8322b"

UNMAPPED, _FREE, OCCUPIED = "#e4e7eb", "#ffffff", "#9aa5b1"
_STYLE = {
    "font.size": 9,
    "text.color": INK,
    "text.parse_math": False,  # users' names may hold dollar signs
    "axes.edgecolor": "#cbd2d9",
    "axes.labelcolor": FAINT,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "xtick.color": FAINT,
    "ytick.color": FAINT,
    "legend.frameon": False,
}
_OTHER_FORMATS = (".svg", ".pdf")
_LETTERS_AN_INCH = 9.5  # matplotlib's own wrapping would read dollar signs as mathematics


@contextmanager
def saved_figure(path: Path, title: str, width: float, height: float) -> Iterator[Figure]:
    """A figure of that many inches, saved on leaving: as SVG or PDF if so named, or else as PNG."""
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height), dpi=150, layout="constrained")
        letters = int(width * _LETTERS_AN_INCH)
        heading = "\n".join(textwrap.fill(line, letters) for line in title.splitlines())
        figure.suptitle(heading, x=0.01, ha="left", size=12, weight="bold")
        yield figure
        figure.savefig(path, format=None if path.suffix.lower() in _OTHER_FORMATS else "png")


def draw_map(axes: Axes, grid: Grid) -> None:
    """Unmapped cells are left clear, so that one map may be laid over another."""
    axes.set_facecolor(UNMAPPED)
    rows, columns = np.multiply(grid.log_odds.shape, grid.resolution)
    placed = Affine2D().rotate(grid.origin.theta).translate(grid.origin.x, grid.origin.y)
    axes.imshow(
        np.where(grid.log_odds == 0, np.nan, grid.occupied),
        ListedColormap([_FREE, OCCUPIED]),
        vmin=0,
        vmax=1,
        origin="lower",
        extent=(0, columns, 0, rows),
        interpolation="nearest",
        transform=placed + axes.transData,
    )
