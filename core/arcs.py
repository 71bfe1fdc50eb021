"""Chords in place of circular arcs, for what knows only straight sides."""

from __future__ import annotations

import numpy as np

from .arrays import Floats, Indices, spans

_MOST_CHORDS = 1000


@np.errstate(all="ignore")
def half_sweeps(start: Floats, middle: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Each half of an arc turns by twice the angle under which the third point sees it."""
    return 2 * np.angle((middle - end) / (start - end)), 2 * np.angle((end - start) / (middle - start))


@np.errstate(all="ignore")
def with_chords(vertices: Floats, arc_middles: Indices, sagitta: float = 0.005) -> tuple[Floats, Indices]:
    """Returns the vertices of lines with more of them along each arc, and the given vertex that each is or follows.

    `vertices` has y, x and any further columns, such as a height, which change evenly between the given vertices. Each
    of `arc_middles` lies on an arc from the vertex before to the one after. No chord is over `sagitta` metres off.
    """
    places = vertices[:, 0] + 1j * vertices[:, 1]
    start, middle, end = (places[arc_middles + step] for step in (-1, 0, 1))
    sweeps = np.zeros(len(places))
    sweeps[arc_middles - 1], sweeps[arc_middles] = half_sweeps(start, middle, end)
    circles = arc_middles[start == end]
    sweeps[np.r_[circles - 1, circles]] = np.pi
    chords = np.roll(places, -1) - places
    lengths = np.abs(chords) / np.sinc(sweeps / (2 * np.pi))
    counts = np.ceil(np.sqrt(np.abs(sweeps) * lengths / (8 * sagitta)))
    counts = np.where((counts > 1) & (counts < np.inf), np.minimum(counts, _MOST_CHORDS), 1).astype(np.intp)
    rows = np.repeat(np.arange(len(places)), counts)
    filled, shares = vertices[rows], spans(0 * counts, counts) / counts[rows]
    added, share, row = shares > 0, shares[shares > 0], rows[shares > 0]
    filled[added] += share[:, None] * (vertices[row + 1] - vertices[row])
    on_arc = places[row] + chords[row] * np.expm1(1j * sweeps[row] * share) / np.expm1(1j * sweeps[row])
    filled[added, 0], filled[added, 1] = on_arc.real, on_arc.imag
    return filled, rows
