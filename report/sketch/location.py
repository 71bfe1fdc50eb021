"""The location sketch of a point card: the point, what stands around it, and its ties."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats, Mask, Points
from ...core.plane import cross, length
from ..markup import escape
from ..model import LocationSketch
from .drawing import Drawn
from .view import Window

WIDTH, HEIGHT = 340, 265
_MARGIN = 40
_LEAST_SPAN = 10.0
"""Metres."""
_FIGURE, _LINE = 6.2, 11.0
"""Pixels: the width of a figure, and the height of a label."""


def draw_location(sketch: LocationSketch, letters: Sequence[str], distances: Sequence[str]) -> Drawn:
    """Each tie is labelled with its letter and its distance."""
    shown = np.vstack([sketch.yx, sketch.corners])
    least_span = min(_LEAST_SPAN, 2 * sketch.reach) if len(sketch.corners) else 2 * sketch.reach
    span = np.maximum(np.ptp(shown, axis=0), least_span)
    scale = float(((np.array([WIDTH, HEIGHT]) - 2 * _MARGIN) / span).min())
    view = Window((shown.min(axis=0) + shown.max(axis=0)) / 2, scale, sketch.turned, WIDTH, HEIGHT)
    point, corners, lone = view.place(sketch.yx), view.place(sketch.corners), view.place(sketch.lone_points)
    edges = _clipped(view.place(sketch.edges))
    shapes = [
        f'<path class="outline" d="{_trace(edges)}"/>',
        *(_circle("thing", place, 1.8) for place in lone[_in_frame(lone, 0)]),
        # Outlines are kept off the north arrow and the scale bar.
        f'<path class="blank" d="M{WIDTH - 32} 5h20v46h-20z"/>',
        f'<path class="blank" d="M9 {HEIGHT - 21}h{view.bar_metres() * scale + 42:.0f}v16H9z"/>',
        *(f'<path class="tie" d="{_trace(np.array([[point, corner]]))}"/>' for corner in corners),
    ]
    taken = np.vstack([point, corners])
    for corner, letter, distance in zip(corners, letters, distances):
        labels, taken = _tie_labels(point, corner, letter, distance, taken, edges)
        shapes += labels
    shapes += [_circle("solid", corner, 1.8) for corner in corners]
    shapes += [_circle("known", point, 4), _circle("solid", point, 1), view.north_arrow(), view.scale_bar()]
    return Drawn(WIDTH, HEIGHT, "\n".join(shapes), [], "")


def _tie_labels(
    point: Floats, corner: Floats, letter: str, distance: str, taken: Points, edges: Floats
) -> tuple[list[str], Points]:
    """The distance lies along its tie, and the letter past its end. `taken` has the spots that are in use."""
    size, width = float(length(corner - point)), _FIGURE * len(distance) + 2
    along = (corner - point) / size
    aside = np.array([-along[1], along[0]])
    # A tie that is too short for its distance has it just past its end.
    past = corner + along * (width / 2 + 5)
    fits = [share for share in (0.55, 0.7, 0.4, 0.8, 0.25) if width / 2 + 5 < min(share, 1 - share) * size]
    fits = fits or ([0.52] if size > width + 10 else [])
    middles = [point + along * size * share for share in fits]
    middles.sort(key=lambda middle: _is_crossed(middle, along, width / 2 + 2, edges))
    middles += [past, past + aside * _LINE, past - aside * _LINE]
    body = np.outer(np.linspace(-1, 1, 5), along) * (width - _LINE) / 2
    middle = _freest(middles, body, taken)
    taken = np.vstack([taken, middle + body])
    end = corner if float((middle - corner) @ along) < 0 else middle + along * (width / 2 - 3)
    spot = _freest([end + along * 10, end + aside * 12, end - aside * 12], np.zeros((1, 2)), taken)
    angle = (math.degrees(math.atan2(along[1], along[0])) + 90) % 180 - 90
    return [_label(middle, angle, width, distance), _label(spot, 0, 9, letter)], np.vstack([taken, spot])


def _is_crossed(middle: Floats, along: Floats, half_width: float, edges: Floats) -> bool:
    """True if an outline cuts the stretch of a tie that a label would cover."""
    start, end = edges[:, 0] - middle, edges[:, 1] - middle
    parts_edge = cross(along, start) * cross(along, end) < 0
    return bool((parts_edge & (np.abs(cross(start, end)) < half_width * np.abs(cross(along, end - start)))).any())


def _freest(places: list[Floats], body: Points, taken: Points) -> Floats:
    """The first place where a label is inside the frame and covers nothing, or else the one with the most room."""

    def room(place: Floats) -> float:
        spots = place + body
        return min(float(length(spots[:, None] - taken).min()), _LINE - 2) if _in_frame(spots, 6).all() else -1.0

    return max(places, key=room)


def _label(middle: Floats, angle: float, width: float, text: str) -> str:
    """On a white patch, since a PDF's text has no halo."""
    return (
        f'<g transform="translate({middle[0]:.1f} {middle[1]:.1f}) rotate({angle:.1f})">'
        f'<path class="blank" d="M{-width / 2:.1f} {-_LINE / 2}h{width:.1f}v{_LINE}h{-width:.1f}z"/>'
        f'<text y="3.7" text-anchor="middle">{escape(text)}</text></g>'
    )


def _circle(style: str, place: Floats, radius: float) -> str:
    return f'<circle class="{style}" cx="{place[0]:.1f}" cy="{place[1]:.1f}" r="{radius}"/>'


def _in_frame(places: Points, inset: float) -> Mask:
    return ((places >= inset) & (places <= (WIDTH - inset, HEIGHT - inset))).all(axis=1)


def _clipped(edges: Floats) -> Floats:
    """The parts of (n, 2, 2) edges that lie in the frame, by Liang and Barsky."""
    start, step = edges[:, 0], edges[:, 1] - edges[:, 0]
    step = np.where(step == 0, 1e-9, step)
    to_low, to_high = -start / step, ((WIDTH, HEIGHT) - start) / step
    enters = np.minimum(to_low, to_high).max(axis=1, initial=0)
    leaves = np.maximum(to_low, to_high).min(axis=1, initial=1)
    return (start[:, None] + np.column_stack([enters, leaves])[..., None] * step[:, None])[enters < leaves]


def _trace(edges: Floats) -> str:
    steps, pen = [], None
    for start, end in np.round(edges, 1).tolist():
        steps.append(("" if start == pen else f"M{start[0]:g} {start[1]:g}") + f"L{end[0]:g} {end[1]:g}")
        pen = end
    return "".join(steps)
