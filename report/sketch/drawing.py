"""Draws the elements of a sketch, and names them in a legend."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from ...core.arrays import Floats, Indices, Mask, Points
from ...core.plane import length
from ...i18n import tr
from ..model import Marks, Sketch, Tint
from .labels import place_labels
from .view import WIDTH, View, round_down

SYMBOL_BOX = "-12 -7 24 14"
MOST_ELEMENTS = 1500
"""Of each kind."""
MOST_CAPTIONS = 60
_MOST_CIRCLES = 50
_MOST_VERTICES = 50_000
_CROWD = 200
_LARGEST_ERROR = 45
"""Pixels that the largest ellipse or vector is magnified to, at most."""
_FARTHEST = 1e6
"""Pixels. Browsers misplace circles larger than this."""


@dataclass(frozen=True)
class Drawn:
    """SVG elements, whose look a style sheet gives by their classes."""

    width: int
    height: int
    shapes: str
    legend: list[tuple[str, str]]
    """Each name with its symbol, which fills `SYMBOL_BOX`."""
    remarks: str


def draw(sketch: Sketch) -> Drawn | None:
    """None when there is nothing to draw."""
    sights, vectors = _finite(sketch.sights, 2, 2), _finite(sketch.vectors, 2, 2)
    circles, ellipses = _finite(sketch.circles, 3), _finite(sketch.ellipses, 5)
    paths = [path for path in sketch.paths if len(path) > 1]
    located = [marks.yx for marks in (sketch.known, sketch.new) if marks is not None]
    located += [sights, vectors, ellipses[:, :2], *paths]
    points = _finite(np.concatenate([np.reshape(part, (-1, 2)) for part in located]), 2)
    if not len(points):
        return None
    drawing = _Drawing(View(points, sketch.turned, sketch.geographic, sketch.is_small))
    drawing.tints(sketch.tints)
    drawing.lines(sketch.contours, "contour", tr("contour"))
    drawing.circles(circles)
    drawing.lines(sights, "sight", tr("sight"))
    drawing.lines(paths, "path", tr("line"))
    drawing.ellipses(ellipses)
    drawing.vectors(vectors, sketch.vectors_end_on)
    drawing.captions(sketch.captions)
    drawing.points(sketch.known, sketch.new)
    return drawing.finished()


class _Drawing:
    def __init__(self, view: View) -> None:
        self.view = view
        self.shapes: list[str] = []
        self.legend: dict[str, str] = {}
        self.remarks: list[str] = []
        self.given = self.left_out = 0

    def tints(self, tints: Sequence[Tint]) -> None:
        for tint in tints:
            trace = "".join(_trace(self.view.place(ring), 1) + "z" for ring in tint.rings)
            self.shapes.append(f'<path fill="{tint.colour}" fill-rule="evenodd" d="{trace}"/>')
            self.legend[tint.name] = f'<path fill="{tint.colour}" d="M-11-6h22v12h-22z"/>'

    def circles(self, circles: Floats) -> None:
        circles = circles[self._sample(len(circles), _MOST_CIRCLES)]
        for (across, down), radius in zip(self.view.place(circles[:, :2]), circles[:, 2] * self.view.pixels_per_metre):
            if 0 < radius < _FARTHEST:
                self.shapes.append(f'<circle class="circle" cx="{across:.1f}" cy="{down:.1f}" r="{radius:.1f}"/>')
                self.legend[tr("circle")] = '<path class="circle" d="M-11 0h22"/>'

    def lines(self, lines: Sequence[Points] | Floats, style: str, name: str) -> None:
        chosen = [np.asarray(lines[index], dtype=float) for index in self._sample(len(lines))]
        stride = 1 + sum(map(len, chosen)) // _MOST_VERTICES
        for line in chosen:
            placed = self.view.place(_cut_at_antimeridian(line) if self.view.geographic else line)
            self.shapes.append(f'<path class="{style}" d="{_trace(placed, stride)}"/>')
            self.legend[name] = f'<path class="{style}" d="M-11 0h22"/>'

    def ellipses(self, ellipses: Floats) -> None:
        if not ellipses[:, 2:4].any():
            return
        factor = self._magnification(ellipses[:, 2:4].max())
        ellipses = ellipses[self._sample(len(ellipses))]
        axes = ellipses[:, 2:4] * factor * self.view.pixels_per_metre
        # A half turn maps an ellipse onto itself, so its bearing is the same rotation in both frames.
        for (across, down), (a, b), angle in zip(self.view.place(ellipses[:, :2]), axes, np.degrees(ellipses[:, 4])):
            self.shapes.append(
                f'<ellipse class="ellipse" rx="{max(b, 0.1):.1f}" ry="{max(a, 0.1):.1f}" '
                f'transform="translate({across:.1f} {down:.1f}) rotate({angle:.1f})"/>'
            )
        name = tr("error ellipse, magnified {factor}×", factor=factor) if factor > 1 else tr("error ellipse, to scale")
        self.legend[name] = '<ellipse class="ellipse" rx="9" ry="4.5"/>'

    def vectors(self, vectors: Floats, end_name: str) -> None:
        placed = self.view.place(vectors)
        shifts = placed[:, 1] - placed[:, 0]
        sizes = length(shifts)
        if not sizes.any():
            return
        factor = self._magnification(sizes.max() / self.view.pixels_per_metre)
        for index in self._sample(len(vectors), first=sizes > sizes.max() / 2):
            self.shapes.append(_arrow(placed[index, 0], shifts[index] * factor))
            if end_name:
                self.shapes.append(_peg(*(placed[index, 0] + shifts[index] * factor)))
                self.legend[end_name] = _peg(0, 0)
        name = tr("vector, magnified {factor}×", factor=factor) if factor > 1 else tr("vector, to scale")
        self.legend[name] = _arrow(np.array([-10.0, 0.0]), np.array([20.0, 0.0]))

    def captions(self, captions: Marks | None) -> None:
        if captions is not None:
            for text, (across, down) in zip(captions.ids[:MOST_CAPTIONS], self.view.place(captions.yx).tolist()):
                if math.isfinite(across + down):
                    place = f'x="{across:.1f}" y="{down + 4:.1f}"'
                    self.shapes.append(f'<text {place} text-anchor="middle">{escape(text)}</text>')

    def points(self, known: Marks | None, new: Marks | None) -> None:
        ids: list[str] = []
        positions, important, shapes = [np.empty((0, 2))], [np.zeros(0, dtype=bool)], []
        for marks, style, names in (
            (known, "known", (tr("known point"), tr("doubtful known point"))),
            (new, "new", (tr("new point"), tr("doubtful new point"))),
        ):
            if marks is None:
                continue
            yx = np.reshape(marks.yx, (-1, 2))
            doubtful = np.zeros(len(yx), dtype=bool) if marks.doubtful is None else np.asarray(marks.doubtful, bool)
            rows = np.flatnonzero(np.isfinite(yx).all(axis=1))
            rows = rows[self._sample(len(rows), first=doubtful[rows])]
            crowded = len(rows) > _CROWD
            ids += [str(marks.ids[row]) for row in rows]
            positions.append(self.view.place(yx[rows]))
            notable = doubtful[rows] | (style == "known" and not crowded)
            important.append(notable & (notable.sum() <= _CROWD))
            for (across, down), doubt in zip(positions[-1].tolist(), doubtful[rows].tolist()):
                shapes.append((doubt, crowded, _mark(style, doubt, across, down, 0.55 if crowded else 1.0)))
                self.legend[(marks.names or names)[doubt]] = _mark(style, doubt, 0, 1, 1.0)
        # The rare marks go on top of the crowd.
        self.shapes += [shape for *_, shape in sorted(shapes, key=lambda item: (item[0], not item[1]))]
        labels, complete = place_labels(ids, np.concatenate(positions), np.concatenate(important), self.view.height)
        self.shapes += labels
        if not complete:
            self.remarks.append(tr("Point numbers are left out where they would crowd."))

    def finished(self) -> Drawn:
        view = self.view
        if self.left_out:
            sentence = tr(
                "Elements drawn: {drawn} of {count}. The output layers hold the whole result.",
                drawn=self.given - self.left_out,
                count=self.given,
            )
            self.remarks.insert(0, sentence)
        under, over = (view.graticule(), "") if view.geographic else ("", view.scale_bar())
        shapes = "\n".join([under, *self.shapes, view.north_arrow(), over])
        return Drawn(WIDTH, view.height, shapes, list(reversed(self.legend.items())), " ".join(self.remarks))

    def _sample(self, count: int, most: int = MOST_ELEMENTS, first: Mask | None = None) -> Indices:
        """At most `most` rows, evenly spread. The rows of `first` take up to half before the others."""
        rows = np.arange(count)
        if count > most:
            chosen = rows[:0] if first is None else _spread(rows[first], most // 2)
            rows = np.union1d(chosen, _spread(np.delete(rows, chosen), most - len(chosen)))
        self.given += count
        self.left_out += count - len(rows)
        return rows

    def _magnification(self, largest: float) -> int:
        # A floor of 0.1 mm keeps rounding noise from being blown up into an error.
        return round(round_down(max(_LARGEST_ERROR / (max(largest, 1e-4) * self.view.pixels_per_metre), 1.0)))


def _finite(values: Floats | None, *shape: int) -> Floats:
    rows = np.asarray([] if values is None else values, dtype=float).reshape(-1, *shape)
    return rows[np.isfinite(rows).all(axis=tuple(range(1, rows.ndim)))]


def _spread(rows: Indices, most: int) -> Indices:
    return rows if len(rows) <= most else rows[np.linspace(0, len(rows) - 1, most).astype(int)]


def _cut_at_antimeridian(line: Points) -> Points:
    """A step across ±180° runs to one edge of the map, and goes on from the other."""
    for index in np.flatnonzero(np.abs(np.diff(line[:, 0])) > 180)[::-1]:
        (start, south), (end, north) = line[index : index + 2]
        edge = math.copysign(180, start)
        across = end + 2 * edge - start
        latitude = south + (north - south) * ((edge - start) / across if across else 0)
        line = np.insert(line, index + 1, [[edge, latitude], [np.nan, np.nan], [-edge, latitude]], axis=0)
    return line


def _trace(points: Points, stride: int) -> str:
    """Path data through every `stride`-th vertex and all ends. NaN lifts the pen."""
    present = np.concatenate([[False], np.isfinite(points).all(axis=1), [False]])
    starts, ends = ~present[:-2], ~present[2:]
    kept = present[1:-1] & (starts | ends | (np.arange(len(points)) % stride == 0))
    steps = zip(starts[kept].tolist(), points[kept].tolist())
    return "".join(f"{'M' if start else 'L'}{across:.1f} {down:.1f}" for start, (across, down) in steps)


def _mark(style: str, doubtful: bool, across: float, down: float, size: float) -> str:
    classes = f"{style} doubtful" if doubtful else style
    if style == "new":
        return f'<circle class="{classes}" cx="{across:.1f}" cy="{down:.1f}" r="{3.2 * size:.1f}"/>'
    transform = f"translate({across:.1f} {down:.1f}) scale({size:g})"
    return f'<path class="{classes}" transform="{transform}" d="M0-6l5.2 9h-10.4z"/>'


def _peg(across: float, down: float) -> str:
    return f'<path class="rule" d="M{across - 4.5:.1f} {down - 4.5:.1f}h9v9h-9z"/>'


def _arrow(start: Floats, shift: Floats) -> str:
    size = math.hypot(*shift)
    head = min(5.0, size / 2)
    angle = math.degrees(math.atan2(shift[1], shift[0]))
    return (
        f'<path class="vector" transform="translate({start[0]:.1f} {start[1]:.1f}) rotate({angle:.1f})" '
        f'd="M0 0H{size:.1f}m{-head:.1f} {-head / 2:.1f}L{size:.1f} 0l{-head:.1f} {head / 2:.1f}"/>'
    )
