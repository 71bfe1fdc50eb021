"""Circular arcs of a boundary. A division cuts a fine chain of chords, and then makes arcs of what is left of it."""

from __future__ import annotations

import math
from cmath import phase, rect
from collections.abc import Collection, Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..angles import FULL
from ..arrays import Mask, Points
from ..office.areas import Rings
from ..plane import from_complex, to_complex
from .outline import Ring

_FOR_CUTTING, _FOR_DRAWING = 0.0001, 0.005
"""Metres between a chord and its arc. The first is a hundredth of the centimetre to which a corner is rounded."""
_FLAT = 1e-6
"""Radians. An arc that turns less is a straight line."""
_LONGEST = 0.75 * FULL
"""The ends of a longer arc lie so close together that rounding them would swing it aside."""


class Arc(NamedTuple):
    start: complex
    middle: complex
    end: complex
    arm: complex
    """From the centre to the start."""
    angle: float
    """Positive if it runs clockwise."""

    @classmethod
    def through(cls, start: complex, middle: complex, end: complex) -> Arc | None:
        """None if the points lie in a line. An arc that ends at its start is a circle, as it is for QGIS."""
        if middle in (start, end):
            return None
        if start == end:
            return cls(start, middle, end, (start - middle) / 2, FULL)
        angle = 2 * phase((end - middle) / (middle - start))
        is_bent = _FLAT < abs(angle) < FULL - _FLAT
        return cls(start, middle, end, (end - start) / (rect(1, angle) - 1), angle) if is_bent else None

    def at(self, share: float, outwards: float = 0.0) -> complex:
        """The point at a share of its length. `outwards` is a share of its radius."""
        return self.start + self.arm * (rect(1 + outwards, share * self.angle) - 1)

    def bends(self, gap: float) -> dict[complex, float]:
        """The points between its chords, each with its share. They lie a hair outside, so that the area is kept."""
        count = max(math.ceil(abs(self.angle) * math.sqrt(abs(self.arm) / (8 * gap))), 8)
        outwards = (self.angle / count) ** 2 / 12
        return {self.at(step / count, outwards): step / count for step in range(1, count)}


class Chords:
    """The arcs of one parcel, while they are chains of chords."""

    def __init__(self, gap: float = _FOR_CUTTING) -> None:
        self._gap = gap
        self.bends: dict[complex, tuple[Arc, float]] = {}
        """Each point between two chords, with its arc and its share of that."""

    def in_place_of_arcs(self, ring: Ring, middles: Collection[int]) -> Ring:
        """`middles` are the places in the `ring` of the middles of its arcs."""
        chain: Ring = []
        for place, corner in enumerate(ring):
            if place in middles and (arc := Arc.through(*ring[place - 1 : place + 2])):
                bends = arc.bends(self._gap)
                self.bends.update((bend, (arc, share)) for bend, share in bends.items())
                chain += bends
            else:
                chain.append(corner)
        return chain

    def as_arcs(self, chain: Ring, bends: Collection[complex]) -> list[tuple[complex, bool]]:
        """Returns a ring's vertices, each with whether it is the middle of an arc. The first is not.

        `bends` are those that no cut has made a corner of.
        """
        first = next(place for place, corner in enumerate(chain) if corner not in bends)
        vertices: list[tuple[complex, bool]] = []
        for is_arc, run in groupby(chain[first:] + chain[:first], bends.__contains__):
            corners = list(run)
            vertices += self._within(corners) if is_arc else ((corner, False) for corner in corners)
        return vertices

    def _within(self, bends: Ring) -> Iterator[tuple[complex, bool]]:
        """A whole arc keeps its own middle. That of a cut one lies on the old circle, and is not rounded."""
        (arc, first), (_arc, last) = self.bends[bends[0]], self.bends[bends[-1]]
        if len(bends) == len(arc.bends(self._gap)):
            yield arc.middle, True
        elif abs((last - first) * arc.angle) <= _LONGEST:
            yield arc.at((first + last) / 2), True
        else:
            yield from ((arc.at(first + (last - first) * quarter / 4), quarter != 2) for quarter in (1, 2, 3))


def listed_rings(rings: Rings) -> list[tuple[Ring, set[int]]]:
    """Each ring's vertices, and the places among them of the middles of its arcs."""
    corners, ends = to_complex(rings.yx).tolist(), np.cumsum(rings.sizes).tolist()
    starts = [0, *ends]
    listed = [(corners[start:end], set[int]()) for start, end in zip(starts, ends)]
    for middle, ring in zip(rings.arc_middles.tolist(), np.searchsorted(ends, rings.arc_middles).tolist()):
        listed[ring][1].add(middle - starts[ring])
    return listed


def drawn_rings(rings: Rings) -> list[Points]:
    """Each ring as a path for a sketch, with chords that look like its arcs."""
    chords = Chords(_FOR_DRAWING)
    return [from_complex(np.array(chords.in_place_of_arcs(*ring), dtype=complex)) for ring in listed_rings(rings)]


def ends_of_straight_sides(rings: Rings) -> Mask:
    """Which vertices of closed rings are such. Any other may only serve to draw an arc."""
    is_straight = np.ones(len(rings.yx), dtype=bool)
    is_straight[np.r_[rings.arc_middles - 1, rings.arc_middles, np.cumsum(rings.sizes) - 1]] = False
    return np.asarray(is_straight | np.roll(is_straight, 1))
