"""A scan-line rasteriser with anti-aliasing and motion blur.

A face's inverse homography takes a pixel (x, y, 1) to (u w, v w, w), where u and v run from 0 to 1
across the face and w is the inverse of depth. Along a scan line all three are linear in x, so the
points where the nearest face changes, or its grey does, can be solved for exactly. Only those steps
are written; a running sum then fills the row. The cost goes with the edges, not with the pixels.

Each row of pixels is the mean of several scan lines, each at its own height within the row and its
own instant within the exposure.
"""

import math

import numpy as np
from numpy.typing import NDArray

from saras.compiled import compiled, inlined
from saras.geometry import Floats
from saras.perception.observations import Image

INSTANTS = 8
HEIGHTS = (np.arange(INSTANTS) * 3 % INSTANTS + 0.5) / INSTANTS  # shuffled against the instants
HAIR = 1e-4  # of a pixel: how far past a boundary to look to see what lies beyond it
TIE = 1e-9  # inverse depths closer than this are one plane


@compiled
def draw_steps(
    homographies: Floats, cells: NDArray[np.int64], greys: Floats, sky: float, steps: Floats
) -> None:
    """Fill `steps` with each pixel's grey less that of its left neighbour.

    `homographies` is (instant, face, 3, 3), from (u, v, 1) to pixels that have their corner at 0.
    """
    height, width = steps.shape[0], steps.shape[1] - 2
    steps[:] = 0.0
    spans = np.empty((len(cells), 5))
    for instant in range(INSTANTS):
        inverses, rows, faces = _in_frame(homographies[instant], width, height)
        for row in range(height):
            y = row + HEIGHTS[instant]
            count = _cut(inverses, rows, faces, y, width, spans)
            x, grey, face, face_end = 0.0, 0.0, -1, 0.0
            while x < width:
                if x + HAIR >= face_end:
                    nearest, face_end = _nearest(spans, count, x + HAIR, width)
                    face = int(spans[nearest, 4]) if nearest >= 0 else -1
                end = face_end
                if face < 0:
                    shade = sky
                elif cells[face] == 1:
                    shade = greys[face, 0, 0]
                else:
                    across, down, end = _cell(inverses, face, cells[face], x + HAIR, y, end)
                    shade = greys[face, down, across]
                column = int(x)
                steps[row, column] += (shade - grey) * (column + 1 - x) / INSTANTS
                steps[row, column + 1] += (shade - grey) * (x - column) / INSTANTS
                x, grey = end, shade


@compiled
def develop(
    steps: Floats, gain: float, veil: float, dice: NDArray[np.uint16], noise: Floats
) -> Image:
    """Sum the steps into greys, and add to each the noise that its throw of the dice picks."""
    image = np.empty(dice.shape, dtype=np.uint8)
    for row in range(dice.shape[0]):
        grey = veil + 0.5
        for column in range(dice.shape[1]):
            grey += gain * steps[row, column]
            image[row, column] = min(max(int(grey + noise[dice[row, column] >> 4]), 0), 255)
    return image


@compiled
def _in_frame(
    homographies: Floats, width: int, height: int
) -> tuple[Floats, Floats, NDArray[np.int64]]:
    """The inverse homographies, the rows that each face spans, and the faces that may show."""
    inverses, rows = np.zeros_like(homographies), np.empty((len(homographies), 2))
    shows = np.zeros(len(homographies), dtype=np.bool_)
    for face, h in enumerate(homographies):
        beyond, ahead, top, bottom = 0b1111, True, np.inf, -np.inf
        for u, v in ((0, 0), (0, 1), (1, 0), (1, 1)):
            x = h[0, 0] * u + h[0, 1] * v + h[0, 2]
            y = h[1, 0] * u + h[1, 1] * v + h[1, 2]
            z = h[2, 0] * u + h[2, 1] * v + h[2, 2]
            beyond &= (x < 0) | (x > width * z) << 1 | (y < 0) << 2 | (y > height * z) << 3
            ahead &= z > 0
            top, bottom = min(top, y / z), max(bottom, y / z)
        rows[face, 0], rows[face, 1] = (top, bottom) if ahead else (0.0, float(height))
        shows[face] = beyond == 0 and _invert(h, inverses[face])
    return inverses, rows, np.flatnonzero(shows)


@compiled
def _invert(matrix: Floats, inverse: Floats) -> bool:
    """False for a face seen edge on."""
    for row, column in np.ndindex(3, 3):
        a, b, c, d = (column + 1) % 3, (column + 2) % 3, (row + 1) % 3, (row + 2) % 3
        inverse[row, column] = matrix[a, c] * matrix[b, d] - matrix[a, d] * matrix[b, c]
    determinant = (matrix[0] * inverse[:, 0]).sum()
    inverse /= determinant
    return bool(abs(determinant) > 1e-9)


@inlined
def _cut(
    inverses: Floats, rows: Floats, faces: NDArray[np.int64], y: float, width: int, spans: Floats
) -> int:
    """Write (start, end, slope of w, w at x = 0, face) for each face that the scan line crosses."""
    count = 0
    for face in faces:
        if not rows[face, 0] <= y <= rows[face, 1]:
            continue
        dw, w = inverses[face, 2, 0], inverses[face, 2, 1] * y + inverses[face, 2, 2]
        start, end = 0.0, float(width)
        for axis in range(2):
            slope = inverses[face, axis, 0]
            value = inverses[face, axis, 1] * y + inverses[face, axis, 2]
            start, end = _where_positive(slope, value, start, end)
            start, end = _where_positive(dw - slope, w - value, start, end)
        if start < end:
            spans[count, 0], spans[count, 1] = start, end
            spans[count, 2], spans[count, 3], spans[count, 4] = dw, w, face
            count += 1
    return count


@inlined
def _where_positive(slope: float, value: float, start: float, end: float) -> tuple[float, float]:
    """The part of an interval in which slope * x + value is positive."""
    if slope > 0:
        return max(start, -value / slope), end
    if slope < 0:
        return start, min(end, -value / slope)
    return (start, end) if value >= 0 else (end, start if start < end else end)


@inlined
def _nearest(spans: Floats, count: int, x: float, width: int) -> tuple[int, float]:
    """The span nearest the camera at x, or -1, and where it ends or another comes in front."""
    nearest, slope, value, end = -1, 0.0, 0.0, float(width)
    for span in range(count):
        lead = (spans[span, 2] - slope) * x + spans[span, 3] - value
        if spans[span, 0] <= x < spans[span, 1] and lead > 0:
            nearest, slope, value, end = span, spans[span, 2], spans[span, 3], spans[span, 1]
    for span in range(count):
        start, stop = max(spans[span, 0], x), min(spans[span, 1], end)
        if start < stop:
            gain, lead = spans[span, 2] - slope, spans[span, 3] - value - TIE
            if gain * start + lead > 0:
                end = start
            elif gain * stop + lead > 0:
                end = -lead / gain
    return nearest, max(end, x)


@inlined
def _cell(
    inverses: Floats, face: int, cells: int, x: float, y: float, end: float
) -> tuple[int, int, float]:
    """The cell of a face that shows at (x, y), and where the scan line leaves it."""
    across, end = _strip(inverses, face, 0, cells, x, y, end)
    down, end = _strip(inverses, face, 1, cells, x, y, end)
    return across, down, end


@inlined
def _strip(
    inverses: Floats, face: int, axis: int, cells: int, x: float, y: float, end: float
) -> tuple[int, float]:
    dw, w = inverses[face, 2, 0], inverses[face, 2, 1] * y + inverses[face, 2, 2]
    slope = cells * inverses[face, axis, 0]
    value = cells * (inverses[face, axis, 1] * y + inverses[face, axis, 2])
    strip = min(max(math.floor((slope * x + value) / (dw * x + w)), 0), cells - 1)
    border = strip + 1 if slope * w > value * dw else strip
    crossing = (border * w - value) / (slope - border * dw)
    return strip, crossing if x < crossing < end else end
