"""A drawing with its points and contours as DXF."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arcs import with_chords
from ...core.arrays import Floats, Points
from ...core.drawing.code_list import Code
from ...core.drawing.figures import Drawing
from ...core.files import Progress, unwatched
from .document import Document

_TEXT, _CONTOUR_TEXT = 0.5, 0.9
"""Metres. These and the symbols suit a plan of 1 : 250."""
_BLACK, _GREY, _BROWN, _AMBER = "#000000", "#808080", "#a5682a", "#ff8000"
_CROSS, _SLANTS = ((-0.3, 0, 0.3, 0), (0, -0.3, 0, 0.3)), ((-0.4, -0.4, 0.4, 0.4), (-0.4, 0.4, 0.4, -0.4))
_SQUARE = ((-0.3, -0.3, 0.3, -0.3), (0.3, -0.3, 0.3, 0.3), (0.3, 0.3, -0.3, 0.3), (-0.3, 0.3, -0.3, -0.3))
_BLOCKS: dict[str, tuple[Sequence[float], Sequence[Sequence[float]]]] = {
    "tree": ((0.1, 1.0), ()),
    "conifer": ((0.1,), ((-0.8, -0.5, 0.8, -0.5), (0.8, -0.5, 0, 1), (0, 1, -0.8, -0.5))),
    "bush": ((0.6,), ()),
    "manhole": ((0.3,), _CROSS),
    "drain": ((), (*_SQUARE, _CROSS[1])),
    "valve": ((), (*_SLANTS, (-0.4, -0.4, -0.4, 0.4), (0.4, -0.4, 0.4, 0.4))),
    "hydrant": ((0.15, 0.35), ()),
    "pole": ((0.2,), ((-0.6, 0, 0.6, 0),)),
    "lamp": ((0.25,), _SLANTS),
    "sign": ((), ((0, 0, 0.4, 0.7), (0.4, 0.7, -0.4, 0.7), (-0.4, 0.7, 0, 0))),
    "gate": ((), _SQUARE),
    "cross": ((), ((0, 0, 0, 1.2), (-0.35, 0.8, 0.35, 0.8))),
    "mark": ((0.25,), ()),
    "spot": ((), ((-0.15, 0, 0.15, 0), (0, -0.15, 0, 0.15))),
}
"""The radii and the strokes of each symbol."""
_AT_ONCE = 20_000


class Contour(NamedTuple):
    yx: Points
    z: float
    is_major: bool


class LayerNames(NamedTuple):
    """Of the layers that no code names."""

    points: str
    flat_points: str
    numbers: str
    heights: str
    doubts: str
    contours: str
    major_contours: str
    contour_heights: str


def write_site_plan(
    drawing: Drawing, contours: Sequence[Contour], names: LayerNames, *, is_sjtsk: bool, progress: Progress = unwatched
) -> bytes:
    """S-JTSK gets the negative coordinates of EPSG:5514, as Czech CAD users keep them."""
    document, sign = Document(), -1 if is_sjtsk else 1
    _add_figures(document, drawing, sign, lambda done: progress(0.5 * done))
    for number in np.unique(drawing.symbol_codes).tolist():
        code = drawing.codes.codes[number]
        symbol = code.symbol if code.symbol in _BLOCKS else "mark"
        document.block(symbol.upper(), *_BLOCKS[symbol])
        places = drawing.points.yx[drawing.symbol_points[drawing.symbol_codes == number]]
        document.inserts(_layer_of(document, code), symbol.upper(), sign * places)
    places = _add_points(document, drawing, sign, names, lambda done: progress(0.5 + 0.3 * done))
    for done, contour in enumerate(contours):
        progress(0.8 + 0.1 * done / len(contours))
        _add_contour(document, contour, sign, names)
    shown = places if len(places) else np.zeros((1, 2))
    return document.content(shown.min(axis=0), shown.max(axis=0), lambda done: progress(0.9 + 0.1 * done))


def _layer_of(document: Document, code: Code, suffix: str = "") -> str:
    is_dashed = code.symbol in ("dashed", "dotted")
    return document.layer((code.layer.upper(), suffix), code.layer + suffix, code.colour, is_dashed=is_dashed)


def _add_figures(document: Document, drawing: Drawing, sign: int, progress: Progress) -> None:
    """In space a line has chords for its arcs, and a gap where a point has no height."""
    paths, codes = drawing.paths, [drawing.codes.codes[number] for number in drawing.code.tolist()]
    flat = np.c_[sign * paths.yx, np.tan(paths.sweeps() / 4)]
    for done, (code, start, size) in enumerate(zip(codes, paths.starts.tolist(), paths.sizes.tolist())):
        progress(0.5 * done / len(codes))
        document.flat_line(_layer_of(document, code), flat[start : start + size].tolist())
    vertices, rows = with_chords(np.c_[sign * paths.yx, paths.z], np.flatnonzero(paths.is_middle))
    line, has_height = paths.line[rows], np.isfinite(vertices[:, 2])
    is_side = np.r_[False, has_height[:-1] & has_height[1:] & (line[:-1] == line[1:]), False]
    runs = np.flatnonzero(np.diff(is_side)).reshape(-1, 2).tolist()
    for done, (first, last) in enumerate(runs):
        progress(0.5 + 0.5 * done / len(runs))
        document.line_in_space(_layer_of(document, codes[line[first]], "_3D"), vertices[first : last + 1].tolist())


def _add_points(document: Document, drawing: Drawing, sign: int, names: LayerNames, progress: Progress) -> Points:
    """Returns their places. DXF has no point without a height, so those lie on a layer that says so."""
    points = drawing.points
    rows = np.flatnonzero(~drawing.point_notes.failed)
    # A point that was measured again with another code counts once.
    seen = zip(points.ids[rows].tolist(), *points.yx[rows].T.tolist())
    rows = np.sort(np.fromiter(dict(zip(seen, rows.tolist())).values(), dtype=np.intp))

    def layer(role: str, colour: str) -> str:
        return document.layer(role, getattr(names, role), colour)

    for start in range(0, len(rows), _AT_ONCE):
        progress(start / len(rows))
        some = rows[start : start + _AT_ONCE]
        places, z, is_doubted = sign * points.yx[some], points.z[some], points.notes.warned_among(some)
        document.texts(layer("numbers", _BLACK), places + (0.4, 0.2), points.ids[some].tolist(), _TEXT)
        if (high := np.isfinite(z)).any():
            document.points(layer("points", _BLACK), places[high], z[high])
            document.texts(layer("heights", _BROWN), places[high] + (0.4, -0.6), map("{:.2f}".format, z[high]), _TEXT)
        if not high.all():
            document.points(layer("flat_points", _GREY), places[~high], np.zeros((~high).sum()))
        if is_doubted.any():
            document.block("DOUBT", (0.8,), ())
            document.inserts(layer("doubts", _AMBER), "DOUBT", places[is_doubted])
    return sign * points.yx[rows]


def _add_contour(document: Document, contour: Contour, sign: int, names: LayerNames) -> None:
    """Its height is written along the side that lies halfway."""
    role, places = "major_contours" if contour.is_major else "contours", sign * contour.yx
    vertices = np.c_[places, np.zeros(len(places))].tolist()
    document.flat_line(document.layer(role, getattr(names, role), _BROWN), vertices, contour.z)
    ways: Floats = np.diff(places, axis=0)
    chainage = np.cumsum(np.hypot(*ways.T))
    if chainage[-1] > 10 * _CONTOUR_TEXT:
        side = int(np.searchsorted(chainage, chainage[-1] / 2))
        degrees = (np.degrees(np.arctan2(ways[side, 1], ways[side, 0])) + 90) % 180 - 90
        layer = document.layer("contour_heights", names.contour_heights, _BROWN)
        document.texts(layer, (places[side] + ways[side] / 2)[None], [f"{contour.z:.10g}"], _CONTOUR_TEXT, degrees)
